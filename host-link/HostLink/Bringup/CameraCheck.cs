using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Bringup;

/// <summary>Finds how the camera is mounted, and calibrates it on the target. The robot stands on the floor.</summary>
internal sealed class CameraCheck(RobotClient robot, RecordFeed feed, WheelDriver wheels, CancellationToken cancel)
{
    private const string Orientation = "orientation", Calibration = "calibration";

    /// <summary>
    /// Long enough for the camera to get its frame buffer back after a snapshot, and to take a setting.
    /// </summary>
    private const int SettlingTicks = 15;

    /// <summary>The robot faces a new part of the room for each.</summary>
    private const int TurnsTried = 3;

    public byte[] Snapshot() => robot.TakeSnapshot(_ => cancel.ThrowIfCancellationRequested()).Frame;

    /// <summary>As the robot turns left, an upright camera's picture slides right.</summary>
    public Finding FindOrientation()
    {
        int direction = SlideOnTurningLeft();
        if (direction > 0) return new(Orientation, Verdict.Ok, "The picture slides right as the robot turns left.");
        if (direction == 0)
            return new(Orientation, Verdict.Skipped, "The room is too plain to tell, or the robot did not turn.");

        Toggle(Setting.CameraFlip, Setting.CameraMirror);
        if (SlideOnTurningLeft() >= 0)
            return new(Orientation, Verdict.Mended, $"The camera is upside down. Set {FlipAndMirror()}.");
        Toggle(Setting.CameraFlip, Setting.CameraMirror);
        return new(Orientation, Verdict.Failed, "The camera is upside down and cannot turn its picture. Remount it.");
    }

    public Finding Calibrate(IBuilder builder)
    {
        while (builder.Prepare(
            "Stand the target on the floor, side on, about 35 cm ahead of the lens, in the light that it will run in."))
        {
            try
            {
                return Calibrate(builder, UprightLockedSnapshot(builder));
            }
            catch (CalibrationException e)
            {
                if (!builder.Retries(e.Message)) return new(Calibration, Verdict.Failed, e.Message);
            }
        }

        return new(Calibration, Verdict.Skipped, "`biotrack teach target` can do it later.");
    }

    private Finding Calibrate(IBuilder builder, byte[] frame)
    {
        MarkedTarget target = builder.MarkTarget(robot.ReadSettings());
        ColourCalibration colours;
        CameraCalibration camera;
        try
        {
            colours = ColourCalibration.OfTarget(frame, target.Colours, outline: target.Placement.Outline);
            camera = CameraCalibration.From(frame, target.Placement, colours);
        }
        catch (InputException e)
        {
            throw new CalibrationException(e);
        }

        robot.SetAll([.. colours.Changes, .. camera.Changes]);
        int[] settings = robot.ReadSettings();
        string found = $"The horizon is at row {settings[Setting.HorizonRow]}, pixels have an aspect of "
            + $"{settings[Setting.PixelAspectPercent]}%, and the target is {settings[Setting.TargetWidthMm]} mm long. "
            + "Its colours are taught and the exposure is locked.";
        return new(Calibration, Verdict.Mended, string.Join(' ', [found, .. colours.Warnings, .. camera.Warnings]));
    }

    private byte[] UprightLockedSnapshot(IBuilder builder)
    {
        // The exposure adapts to this scene and is then held, so that the colours stay as they are taught.
        foreach (int locked in (int[])[0, 1])
        {
            robot.Set(Setting.LockExposure, locked);
            feed.Take(SettlingTicks);
        }

        // A turn shows only left and right, so a mirrored picture that is also flipped is for a person to see.
        byte[] frame;
        while (!builder.IsUpright(frame = Snapshot())) Toggle(Setting.CameraFlip);
        return frame;
    }

    private int SlideOnTurningLeft()
    {
        byte[] before = Snapshot();
        for (int turn = 0; turn < TurnsTried; turn++)
        {
            wheels.TurnLeft();
            feed.Take(SettlingTicks);
            byte[] after = Snapshot();
            if (PictureShift.Direction(before, after) is not 0 and int direction) return direction;
            before = after;
        }

        return 0;
    }

    private void Toggle(params int[] toggled)
    {
        int[] settings = robot.ReadSettings();
        robot.SetAll([.. toggled.Select(setting => (setting, 1 - settings[setting]))]);
        feed.Take(SettlingTicks);
    }

    private string FlipAndMirror()
    {
        int[] settings = robot.ReadSettings();
        return $"camera.flip = {settings[Setting.CameraFlip]} and camera.mirror = {settings[Setting.CameraMirror]}";
    }

    /// <summary>Marks that cannot be right, as against an input that has ended.</summary>
    private sealed class CalibrationException(InputException cause) : Exception(cause.Message, cause);
}
