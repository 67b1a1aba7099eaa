using System.Text.Json;
using BioTrack.Core.Telemetry;
using BioTrack.Profiler.Metering;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Profiler;

public sealed class SpeedTests
{
    [Fact]
    public void A_slow_processor_gets_fewer_frames_and_is_told_how_long_each_tick_took()
    {
        List<(int WorkMs, int ToldMs, int TimeMs)> slow = Ticks(speed: 0.02);
        Assert.True(slow.Count < Ticks(speed: 10).Count);
        Assert.All(slow.Zip(slow.Skip(1)), pair =>
        {
            Assert.Equal(pair.First.WorkMs, pair.Second.ToldMs);
            Assert.Equal(Math.Max(Rig.TickMs, pair.First.WorkMs), pair.Second.TimeMs - pair.First.TimeMs);
        });
    }

    [Fact]
    public void A_fast_processor_chases_exactly_as_the_plain_simulator_does()
    {
        Scenario scenario = ScenarioFile.Load("occlusion");
        List<(int, int)> DutiesOf(IController controller)
        {
            List<(int, int)> duties = [];
            Chase.Run(
                new Simulation(scenario, seed: 3),
                controller,
                tick => duties.Add((tick.Duties.LeftPermille, tick.Duties.RightPermille)),
                cancel: TestContext.Current.CancellationToken);
            return duties;
        }

        Assert.Equal(
            DutiesOf(new FirmwareController(scenario.NewSettings())),
            DutiesOf(new MeteredController(scenario.NewSettings(), speed: 100)));
    }

    [Fact]
    public void The_command_that_repeats_a_failure_keeps_the_speed()
    {
        using var folder = new TempFolder();
        string scenario = folder.Write("brief.toml", "version = 1\ntime_limit_s = 1\n");
        JsonElement report = CommandRun.Of(
            "bench", "--scenario", scenario, "--controller", "biotrack",
            "--trials", "1", "--speed", "0.3", "--json").Json;
        Assert.EndsWith("--speed 0.3", report.GetProperty("failures")[0].GetProperty("command").GetString());
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0,5")]
    [InlineData("NaN")]
    [InlineData("fast")]
    public void A_speed_that_is_none_is_refused(string speed) =>
        CommandRun.Of("bench", "--speed", speed).AssertRefused("--speed", speed);

    private static List<(int WorkMs, int ToldMs, int TimeMs)> Ticks(double speed)
    {
        Scenario scenario = ScenarioFile.Load("open") with { TimeLimitS = 3 };
        List<(int, int, int)> ticks = [];
        Chase.Run(
            new Simulation(scenario, seed: 1),
            new MeteredController(scenario.NewSettings(), speed),
            tick => ticks.Add((tick.Duties.WorkMs, tick.Telemetry[Field.LastTickMs], tick.SensorInputs.TimeMs)),
            cancel: TestContext.Current.CancellationToken);
        return ticks;
    }
}
