using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Modes;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.Media;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Linked;

/// <param name="SeenTicks">In how many of the ticks the robot measured a target.</param>
internal sealed record PlaybackResult(int Ticks, double TimeS, int SeenTicks, string TraceHash);

/// <summary>
/// Plays recorded frames into a robot. A recording does not answer the motors, so the encoders stand still.
/// </summary>
internal static class VideoPlayback
{
    public const double UsualFramesPerSecond = 1000.0 / Robot.TickMs;

    private const int BatteryMillivolts = 7400;

    /// <summary>A robot that has tried this long to look elsewhere is armed anew, so that it looks ahead.</summary>
    private const int MaxTicksLookingAway = 5;

    /// <summary>At its least speeds, still wheels do not count as a stall. It watches as long as it can.</summary>
    public static RobotSettings NewSettings()
    {
        var settings = new RobotSettings();
        foreach (int limit in (int[])[Setting.SpeedLimitMmps, Setting.TurnLimitDegps])
            settings.TrySet(limit, SettingTable.Describe(limit).Min);
        settings.TrySet(Setting.LookMs, SettingTable.Describe(Setting.LookMs).Max);
        return settings;
    }

    /// <param name="log">Given every frame and every tick.</param>
    public static PlaybackResult Run(
        IEnumerable<RgbImage> pictures,
        double framesPerSecond,
        LinkedController robot,
        Action<LogEntry> log,
        CancellationToken cancel)
    {
        var inputs = new SensorInputs { HasFrame = true, FrameAgeMs = Robot.TickMs, BatteryMillivolts = BatteryMillivolts };
        var hash = new TraceHash();
        int ticks = 0, seen = 0, ticksLookingAway = 0;
        foreach (byte[] frame in FramePerTick(pictures, framesPerSecond))
        {
            cancel.ThrowIfCancellationRequested();
            (inputs.Frame, inputs.TimeMs) = (frame, inputs.TimeMs + Robot.TickMs);
            Duties duties = robot.Tick(inputs);
            int[] values = robot.Telemetry;
            hash.Add(duties, values);
            log(new FrameEntry(frame) { TimeNs = inputs.TimeMs * LogEntry.NsPerMs });
            log(new TickEntry(ticks++, values) { TimeNs = inputs.TimeMs * LogEntry.NsPerMs });
            if (values[Field.Zone] != 0) seen++;

            var mode = (Mode)values[Field.Mode];
            bool looksElsewhere = mode is Mode.Search or Mode.Encircle or Mode.BackOff && duties != default;
            ticksLookingAway = looksElsewhere || mode == Mode.Idle ? ticksLookingAway + 1 : 0;
            if (ticksLookingAway < MaxTicksLookingAway) continue;
            robot.ArmAtNextTick();
            ticksLookingAway = 0;
        }

        return new PlaybackResult(ticks, inputs.TimeMs / 1000.0, seen, hash.ToString());
    }

    /// <summary>The picture that is showing as each tick begins.</summary>
    private static IEnumerable<byte[]> FramePerTick(IEnumerable<RgbImage> pictures, double framesPerSecond)
    {
        long tick = 0;
        foreach ((int index, RgbImage picture) in pictures.Index())
            for (; tick * framesPerSecond < (index + 1) * UsualFramesPerSecond; tick++)
                yield return CameraFrame.From(picture);
    }
}
