using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Bringup;

internal enum Side { Left, Right }

/// <summary>
/// Runs single motors and chosen duties by way of ordinary steering, with settings that it puts back.
/// </summary>
internal sealed class WheelDriver(RobotClient robot, RecordFeed feed)
{
    public const int DutyStep = 10;

    // On this track, this turn at this speed holds the inner wheel still and gives the outer about 60% duty.
    private const int TrackMm = 120, TurnDegps = 120, SpeedMmps = 126, FullSpeedMmps = 400;

    private const int SpinTicks = 12, LongestCoastTicks = 30;

    /// <summary>One count may be an edge that trembles.</summary>
    private const int CountsOfMotion = 2;

    private static readonly (int Setting, int Value)[] Plain =
    [
        (Setting.DeadBandPermille, 0), (Setting.WheelTrackMm, TrackMm), (Setting.TurnLimitDegps, TurnDegps),
        (Setting.FullSpeedMmps, FullSpeedMmps), (Setting.SpeedLimitMmps, FullSpeedMmps),
        (Setting.StallTimeoutMs, 10_000),
    ];

    /// <summary>
    /// Orders one wheel forwards for a moment. Returns what each encoder counted, by <see cref="Side"/>.
    /// </summary>
    public int[] Spin(Side side) => Armed(start =>
    {
        int[] counts = start;
        for (int tick = 0; tick < SpinTicks; tick++)
            counts = Steer(SpeedMmps, side == Side.Left ? -TurnDegps : TurnDegps, 1);
        return (int[])[counts[0] - start[0], counts[1] - start[1]];
    });

    /// <summary>
    /// Raises both duties by steps. Returns the last at which each wheel stood still, if it ever moved.
    /// </summary>
    public int?[] FindDeadBands() => Armed(start =>
    {
        int?[] found = [null, null];
        int most = SettingTable.Describe(Setting.DeadBandPermille).Max;
        for (int duty = DutyStep; duty <= most && found.Contains(null); duty += DutyStep)
        {
            // The least speed gives a duty just above the dead band, and shows in the encoders two ticks later.
            robot.Set(Setting.DeadBandPermille, duty);
            int[] counts = Steer(1, 0, 2);
            for (int side = 0; side < found.Length; side++)
                if (Math.Abs(counts[side] - start[side]) >= CountsOfMotion) found[side] ??= duty - DutyStep;
        }

        return found;
    });

    private static int[] CountsIn(int[] record) => [record[Field.LeftCount], record[Field.RightCount]];

    private int[] Steer(int speedMmps, int turnDegps, int ticks)
    {
        try
        {
            robot.Steer(speedMmps, turnDegps);
        }
        catch (LinkException) when (!robot.IsLost)
        {
            // An order is refused when the robot has stopped by itself. Its next record says why.
            var reason = (StopReason)feed.Take(2)[^1][Field.StopReason];
            throw new LinkException($"{robot.Address}: the robot stopped by itself: {RobotEvent.InWords(reason)}.");
        }

        return CountsIn(feed.Take(ticks)[^1]);
    }

    private T Armed<T>(Func<int[], T> trial)
    {
        int[] own = robot.ReadSettings(), start = AwaitRest();
        try
        {
            robot.SetAll(Plain);
            robot.Arm(manual: true);
            return trial(start);
        }
        finally
        {
            if (!robot.IsLost)
            {
                robot.Stop();
                robot.SetAll([.. Plain.Select(change => (change.Setting, own[change.Setting]))]);
            }
        }
    }

    private int[] AwaitRest()
    {
        int[][] records;
        int ticks = 0;
        do ticks += (records = feed.Take(3)).Length;
        while (!CountsIn(records[0]).SequenceEqual(CountsIn(records[^1])) && ticks < LongestCoastTicks);
        return CountsIn(records[^1]);
    }
}
