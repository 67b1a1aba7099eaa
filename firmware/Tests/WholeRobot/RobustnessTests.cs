using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Learning;
using BioTrack.Core.Safety;
using BioTrack.Core.Telemetry;

namespace BioTrack.Firmware.Tests.WholeRobot;

public class RobustnessTests
{
    private const int Ticks = 120;

    /// <summary>BIOTRACK_FUZZ_SEEDS asks for a longer hunt than the usual one.</summary>
    private static readonly int Seeds =
        int.TryParse(Environment.GetEnvironmentVariable("BIOTRACK_FUZZ_SEEDS"), out int seeds) ? seeds : 40;

    [Theory]
    [InlineData(Faults.Frames)]
    [InlineData(Faults.Settings)]
    [InlineData(Faults.Frames | Faults.Settings)]
    [InlineData(Faults.Inputs)]
    [InlineData(Faults.Records)]
    [InlineData(Faults.All)]
    public void No_fault_breaks_the_arithmetic_or_a_field(Faults faults) =>
        ForEachSeed(Seeds, seed => FloatGuard.Call(Survive, seed, (int)faults));

    [Theory]
    [InlineData(Faults.None, 3)]
    [InlineData(Faults.All, 8)]
    public void Once_armed_a_used_robot_does_just_what_a_fresh_one_does(Faults faults, int effort) =>
        ForEachSeed(effort * Seeds, seed =>
        {
            var run = new FuzzRun(seed, faults);
            for (int round = 0; round < 3; round++)
            {
                Robot used = run.Robot, fresh = new(used.Settings);
                byte[] learned = new byte[AdvisorFormat.MaxBytes];
                Assert.True(fresh.Dea.Import(learned, 0, used.Dea.Export(learned, 0)));
                used.Arm(ArmedBy.Button);
                fresh.Arm(ArmedBy.Button);
                for (int tick = 0; tick < 10 + (seed % 60); tick++)
                {
                    run.Tick(fresh);
                    int field = fresh.Telemetry.Values.AsSpan().CommonPrefixLength(used.Telemetry.Values);
                    if (field < Field.Count)
                        Assert.Fail($"{FieldTable.Describe(field).Name} differs in tick {tick} of round {round}");
                }
            }
        });

    [Fact]
    public void The_runs_reach_every_mode()
    {
        HashSet<Mode> missing = [.. Enum.GetValues<Mode>()];
        for (int seed = 0; seed < Seeds && missing.Count > 0; seed++)
        {
            var run = new FuzzRun(seed, Faults.All);
            for (int tick = 0; tick < Ticks; tick++)
            {
                run.Tick();
                missing.Remove(run.Robot.Mode);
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

    private static void Survive(int seed, int faults)
    {
        var run = new FuzzRun(seed, (Faults)faults);
        Robot robot = run.Robot;
        for (int tick = 0; tick < Ticks; tick++)
        {
            run.Tick();
            for (int field = 0; field < Field.Count; field++)
            {
                (int least, int most) = FuzzRun.RangeOf(field);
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
