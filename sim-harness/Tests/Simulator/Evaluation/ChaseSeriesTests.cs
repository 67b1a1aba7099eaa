using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Evaluation;

public sealed class ChaseSeriesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Sim_repeats_a_teams_trial_and_logs_every_robot_at_every_tick()
    {
        Scenario scenario = ScenarioFile.Load("hide").With("team.robots", "3", "test");
        Trial trial = new BenchPlan([scenario], ["biotrack"], 1, 3).Run(jobs: 1)[^1];

        JsonElement sim = CommandRun.Of(
            "sim", "hide", "--robots", "3", "--seed", "3", "--learn-from", "1", "--out", _folder.Root, "--json").Json;

        Assert.Equal(trial.Result.TimeS, sim.GetProperty("time_s").GetDouble());
        Assert.Equal(3, sim.GetProperty("robots").GetArrayLength());
        using var log = LogReader.Open(_folder["run.mcap"]);
        TeamEntry[] ticks = [.. log.Entries().OfType<TeamEntry>()];
        Assert.Equal(sim.GetProperty("ticks").GetInt32(), ticks.Length);
        Assert.All([0, 1, 2], robot => Assert.NotEqual(ticks[0].Robots[robot].Pose, ticks[^1].Robots[robot].Pose));
        Assert.Equal(0, CommandRun.Of("replay", _folder.Root, "--json").Json.GetProperty("mismatches").GetInt32());
    }

    [Fact]
    public void A_simulated_robot_that_keeps_failing_is_set_to_search_in_the_next_chase()
    {
        Scenario scenario = ScenarioFile.Load("open").With([("team.robots", "2"), ("time_limit_s", "1")], "test");
        var series = new ChaseSeries(
            "biotrack", (_, _, robot, _) => new Recovering(robot == 0 ? Mode.Pursue : Mode.Search), advisors: null);
        var world = new Simulation(scenario, 1);
        series.Begin(world);
        series.Run(world);

        series.Begin(new Simulation(scenario, 2));

        Assert.Equal(
            [TeamRole.Pursuer, TeamRole.Searcher],
            series.Members.Select(member => (TeamRole)member.Settings.Values[Setting.TeamRole]));
    }

    [Theory]
    [InlineData("sim --robots 9", "from 1 to 8")]
    [InlineData("sim --robots 2 --controller hindsight", "one robot")]
    [InlineData("bench --robots 2 --controller hindsight", "one robot")]
    [InlineData("bench --robots 2 --sweep team.robots=1,3", "another option sets it")]
    public void A_team_that_cannot_run_is_refused(string command, string message) =>
        CommandRun.Of(command.Split(' ')).AssertRefused(message);

    /// <summary>Begins a recovery in every other tick, and ends it in a given mode.</summary>
    private sealed class Recovering(Mode outcome) : IController
    {
        public int[] Telemetry { get; } = new int[Field.Count];

        public bool UsesCamera => false;

        public byte[]? Learned { get; set; }

        public Duties Tick(SensorInputs inputs)
        {
            (Telemetry[Field.Policy], Telemetry[Field.Mode]) = Telemetry[Field.Policy] == (int)Policy.None
                ? ((int)Policy.Predicted, (int)Mode.Recover)
                : ((int)Policy.None, (int)outcome);
            return default;
        }
    }
}
