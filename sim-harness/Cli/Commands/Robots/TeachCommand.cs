using System.CommandLine;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Settings;
using BioTrack.Media;
using BioTrack.Simulator.Linked;

namespace BioTrack.Cli.Commands.Robots;

internal static class TeachCommand
{
    private const string Target = "target", Obstacle = "obstacle";

    public static Command Create()
    {
        var port = new PortOptions(required: false);
        Argument<string> subject = new Argument<string>("subject") { Description = "Whose colours the region shows." }
            .AcceptOnlyFromAmong(Target, Obstacle);
        var region = new Option<string>("--region")
        {
            Description = "A rectangle inside the thing's outline, in the picture's pixels from its top left.",
            HelpName = "X,Y,W,H",
            Required = true,
        };
        var picture = new Option<string>("--snapshot")
        {
            Description = "A picture from `biotrack snapshot`, at any zoom. [default: a new one, 96 x 96]",
            HelpName = "FILE",
        };
        var colours = new Option<int?>("--colours")
        {
            Description = "How many the target has. [default: as the region shows]",
        };
        colours.AcceptOnlyFromAmong("1", "2");
        var placement = new PlacementOptions();
        Option<bool> save = RobotCommand.Save();

        Command command = Help.Command(
            "teach",
            "Teach the target's or the obstacles' colours from a region of a snapshot. "
            + "With --outline it also calibrates the camera. Without --port it only prints the settings.",
            "teach target --snapshot view.png --region 260,290,50,70 --outline 205,255,170,115 --distance-mm 350 "
            + "--height-mm 80 --view-deg 60 --port /dev/ttyUSB1 --save");
        Symbol[] symbols = [subject, region, picture, colours, .. placement.All, .. port.All, save];
        return command.With(symbols, (parsed, terminal) =>
        {
            bool isTarget = parsed.GetValue(subject) == Target;
            string? path = parsed.GetValue(picture);
            if (!port.IsGiven(parsed) && (path is null || parsed.GetValue(save)))
                throw new InputException(
                    path is null ? "teach needs --port, --snapshot or both." : "--save needs --port.");
            if (!isTarget && parsed.GetValue(colours) == 2)
                throw new InputException("--colours 2: obstacles have one colour.");

            RgbImage? image = path is null ? null : ReadSnapshot(path);
            int side = image?.Width ?? FrameFormat.Width;
            Region place = RegionText.Parse(region.Name, parsed.GetRequiredValue(region), side);
            TargetPlacement? measured = placement.Read(parsed, side);
            if (measured is not null && !isTarget) throw new InputException("--outline is for `teach target`.");
            using RobotClient? robot = port.IsGiven(parsed) ? port.Connect(parsed) : null;
            byte[] frame = image is null ? SnapshotCommand.Take(robot!, terminal) : CameraFrame.From(image);
            ColourCalibration taught = isTarget
                ? ColourCalibration.OfTarget(frame, place, parsed.GetValue(colours), measured?.Outline)
                : ColourCalibration.OfObstacle(frame, place);
            CameraCalibration? camera = measured is null ? null : CameraCalibration.From(frame, measured, taught);

            (int, int)[] changes = [.. taught.Changes, .. camera?.Changes ?? []];
            foreach (string warning in taught.Warnings.Concat(camera?.Warnings ?? []))
                terminal.Error.WriteLine($"Warning: {warning}");
            if (robot is null)
            {
                foreach ((int setting, int value) in changes)
                    terminal.Out.WriteLine($"{SettingText.All[setting].Name} = {value}");
                return;
            }

            // A held exposure keeps the colours as they were taught. Firmware 1.0.0 has no such setting.
            if (isTarget && Setting.LockExposure < robot.Identity.SettingCount)
                changes = [.. changes, (Setting.LockExposure, 1)];
            SettingsCommand.Change(robot, changes, parsed.GetValue(save), terminal.Out);
        });
    }

    private static RgbImage ReadSnapshot(string path)
    {
        RgbImage image = ImageFile.Read(path);
        return image.Width == image.Height && image.Width % FrameFormat.Width == 0
            ? image
            : throw new InputException(
                $"{path}: is {image.Width} x {image.Height}, so it is not from `biotrack snapshot`. "
                + "Colours must come from the robot's own camera.");
    }
}
