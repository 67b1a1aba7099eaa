using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Simulator.Linked;

/// <summary>Makes ticks of pictures that come with no other sensor's readings.</summary>
internal static class StillEncoders
{
    public const double UsualFramesPerSecond = 1000.0 / Robot.TickMs;

    private const int BatteryMillivolts = 7400;

    /// <summary>A picture that is due within this of a tick's start counts as showing.</summary>
    private const double RoundingS = 1e-5;

    /// <summary>At its least speeds, still wheels do not count as a stall. It watches as long as it can.</summary>
    public static void Suit(RobotSettings settings)
    {
        foreach (int limit in (int[])[Setting.SpeedLimitMmps, Setting.TurnLimitDegps])
            settings.TrySet(limit, SettingTable.Describe(limit).Min);
        settings.TrySet(Setting.LookMs, SettingTable.Describe(Setting.LookMs).Max);
    }

    /// <summary>Each tick gets the picture that is showing as it begins.</summary>
    /// <param name="pictures">When each begins to show, and what makes its frame; null for a damaged one.</param>
    /// <param name="lastShowsS">How long the last one shows.</param>
    public static IEnumerable<RecordedTick> Ticks(
        IEnumerable<(double TimeS, Func<byte[]>? Frame)> pictures, double lastShowsS)
    {
        var inputs = new SensorInputs { FrameAgeMs = Robot.TickMs, BatteryMillivolts = BatteryMillivolts };
        using IEnumerator<(double TimeS, Func<byte[]>? Frame)> reader = pictures.GetEnumerator();
        if (!reader.MoveNext()) yield break;
        double startS = reader.Current.TimeS;
        for (bool more = true; more;)
        {
            (double timeS, Func<byte[]>? frame) = reader.Current;
            more = reader.MoveNext();
            double endS = (more ? reader.Current.TimeS : timeS + lastShowsS) - startS;
            while ((inputs.TimeMs / 1000.0) + RoundingS < endS)
            {
                (inputs.HasFrame, inputs.Frame) = (frame is not null, frame?.Invoke() ?? inputs.Frame);
                inputs.TimeMs += Robot.TickMs;
                yield return new RecordedTick(inputs);
            }
        }
    }
}
