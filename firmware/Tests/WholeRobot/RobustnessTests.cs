using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Safety;
using BioTrack.Core.Telemetry;

namespace BioTrack.Firmware.Tests.WholeRobot;

public class RobustnessTests
{
    private const int Ticks = 120;

    /// <summary>BIOTRACK_ORDEALS asks for a longer hunt than the usual one.</summary>
    private static readonly int Seeds =
        int.TryParse(Environment.GetEnvironmentVariable("BIOTRACK_ORDEALS"), out int seeds) ? seeds : 40;

    [Theory]
    [InlineData(Trouble.Frames)]
    [InlineData(Trouble.Settings)]
    [InlineData(Trouble.Frames | Trouble.Settings)]
    [InlineData(Trouble.SensorInputs)]
    [InlineData(Trouble.Records)]
    [InlineData(Trouble.All)]
    public void No_trouble_breaks_the_arithmetic_or_a_field(Trouble troubles) =>
        ForEachSeed(Seeds, seed => FloatGuard.Call(Endure, seed, (int)troubles));

    [Theory]
    [InlineData(Trouble.None, 3)]
    [InlineData(Trouble.All, 8)]
    public void Once_armed_a_used_robot_does_just_what_a_fresh_one_does(Trouble troubles, int effort) =>
        ForEachSeed(effort * Seeds, seed =>
        {
            var ordeal = new Ordeal(seed, troubles);
            for (int round = 0; round < 3; round++)
            {
                Robot used = ordeal.Robot, fresh = new(used.Settings);
                byte[] learned = new byte[used.Dea.MaxExportBytes];
                Assert.True(fresh.Dea.Import(learned, 0, used.Dea.Export(learned, 0)));
                used.Arm(ArmedBy.Button);
                fresh.Arm(ArmedBy.Button);
                for (int tick = 0; tick < 10 + (seed % 60); tick++)
                {
                    ordeal.Tick(fresh);
                    int field = fresh.Telemetry.Values.AsSpan().CommonPrefixLength(used.Telemetry.Values);
                    if (field < Field.Count)
                        Assert.Fail($"{FieldTable.Describe(field).Name} differs in tick {tick} of round {round}");
                }
            }
        });

    [Fact]
    public void The_ordeals_reach_every_mode()
    {
        HashSet<Mode> missing = [.. Enum.GetValues<Mode>()];
        for (int seed = 0; seed < Seeds && missing.Count > 0; seed++)
        {
            var ordeal = new Ordeal(seed, Trouble.All);
            for (int tick = 0; tick < Ticks; tick++)
            {
                ordeal.Tick();
                missing.Remove(ordeal.Robot.Mode);
            }
        }

        Assert.Empty(missing);
    }

    [Fact]
    public void The_guard_catches_what_a_desktop_lets_pass()
    {
        Assert.True(float.IsNaN(WeighTwoCertainties()) && float.IsInfinity(Overflow()));

        Assert.Throws<DivideByZeroException>(() => FloatGuard.Call(WeighTwoCertainties));
        Assert.Throws<NotFiniteNumberException>(() => FloatGuard.Call(Overflow));
    }

    private static float WeighTwoCertainties()
    {
        var filter = new HapFilter();
        filter.Update(1, 0, 1);
        return filter.Value;
    }

    private static float Overflow() => Scalar.Length(1e30f, 0);

    private static void Endure(int seed, int troubles)
    {
        var ordeal = new Ordeal(seed, (Trouble)troubles);
        Robot robot = ordeal.Robot;
        for (int tick = 0; tick < Ticks; tick++)
        {
            ordeal.Tick();
            for (int field = 0; field < Field.Count; field++)
            {
                (int least, int most) = Ordeal.RangeOf(field);
                int value = robot.Telemetry.Values[field];
                if (value < least || value > most) Assert.Fail($"{FieldTable.Describe(field).Name} is {value}");
            }

            int mostDuty = robot.Supervisor.Reason == StopReason.None ? 1000 : 0;
            Assert.InRange(robot.LeftDutyPermille, -mostDuty, mostDuty);
            Assert.InRange(robot.RightDutyPermille, -mostDuty, mostDuty);
        }
    }

    /// <summary>Runs every seed, and reports each place that failed once, with its seeds.</summary>
    private static void ForEachSeed(int count, Action<int> check)
    {
        string[] failures =
        [
            .. Enumerable.Range(0, count)
                .Select(seed => (Seed: seed, Error: Record.Exception(() => check(seed))))
                .Where(run => run.Error is not null)
                .GroupBy(run => run.Error!.StackTrace)
                .Select(runs => $"Seeds {string.Join(", ", runs.Take(5).Select(run => run.Seed))} "
                    + $"({runs.Count()} in all): {runs.First().Error}"),
        ];
        Assert.True(failures.Length == 0, string.Join("\n\n", failures));
    }
}
