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

    /// <summary>About 60% duty, for several times the lag of a slow motor.</summary>
    private const int StepMmps = 240, StepTicks = 8;

    private const int SlowTurnDegps = 40, TurnCentidegrees = 800, LongestTurnTicks = 20;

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
        int[] counts = CountsIn(Steer(SpeedMmps, side == Side.Left ? -TurnDegps : TurnDegps, SpinTicks)[^1]);
        return (int[])[counts[0] - start[0], counts[1] - start[1]];
    });

    /// <summary>
    /// Raises both duties by steps. Returns the last at which each wheel stood still, if it ever moved.
    /// </summary>
    public int?[] FindDeadBands() => Armed(start =>
    {
        List<int[]> records = [];
        int? Found(Side side)
        {
            int moved = records.FindIndex(
                record => Math.Abs(CountsIn(record)[(int)side] - start[(int)side]) >= CountsOfMotion);
            if (moved < 0) return null;

            // A duty shows in the encoders two ticks later.
            int duty = records[Math.Max(0, moved - 2)][side == Side.Left ? Field.LeftDuty : Field.RightDuty];
            return Math.Max(0, (duty / DutyStep) - 1) * DutyStep;
        }

        int?[] found = [null, null];
        int most = SettingTable.Describe(Setting.DeadBandPermille).Max;
        for (int duty = DutyStep; duty <= most && found.Contains(null); duty += DutyStep)
        {
            // The least speed gives a duty just above the dead band.
            robot.Set(Setting.DeadBandPermille, duty);
            records.AddRange(Steer(1, 0, 2));
            found = [Found(Side.Left), Found(Side.Right)];
        }

        return found;
    });

    /// <summary>Drives straight from rest and stops again, over some 25 cm. Returns the telemetry.</summary>
    /// <param name="sign">1 for forwards, -1 for backwards.</param>
    public int[][] Step(int sign) => Armed(
        _ => (int[][])[.. Steer(0, 0, 2), .. Steer(sign * StepMmps, 0, StepTicks), .. Steer(0, 0, StepTicks)]);

    /// <summary>Turns on the spot by about a quarter of the camera's view, and waits for rest.</summary>
    public void TurnLeft()
    {
        try
        {
            robot.Arm(manual: true);
            int from = Steer(0, 0, 2)[^1][Field.Heading];
            for (int tick = 0; tick < LongestTurnTicks; tick++)
                if (Math.Abs(Steer(0, SlowTurnDegps, 1)[^1][Field.Heading] - from) >= TurnCentidegrees) break;
        }
        finally
        {
            if (!robot.IsLost) robot.Stop();
        }

        AwaitRest();
    }

    private static int[] CountsIn(int[] record) => [record[Field.LeftCount], record[Field.RightCount]];

    /// <summary>Holds an order for some ticks, and returns their records.</summary>
    private int[][] Steer(int speedMmps, int turnDegps, int ticks) => [.. Enumerable.Range(0, ticks).Select(_ =>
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

        return feed.Next();
    })];

    private T Armed<T>(Func<int[], T> trial)
    {
        int[] own = robot.ReadSettings(), start = AwaitRest();
        try
        {
            robot.SetAll(Plain);
            robot.Arm(manual: true);
            feed.Take(1);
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
