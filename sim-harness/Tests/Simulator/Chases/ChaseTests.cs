using System.Text.Json;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Modes;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Advisors;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Chases;

public class ChaseTests
{
    public static TheoryData<string> Suite => [.. ScenarioFile.Suite];

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Suite))]
    public void A_seed_decides_the_whole_chase(string name)
    {
        Scenario scenario = ScenarioFile.Load(name) with { TimeLimitS = 4 };
        string Hash(int seed) => TestScene.Chase(scenario, seed, ControllerCatalog.Firmware).TraceHash;
        Assert.Equal(Hash(1), Hash(1));
        Assert.NotEqual(Hash(1), Hash(2));
    }

    [Fact]
    public void The_world_is_the_same_however_its_time_is_divided()
    {
        Simulation whole = new(ScenarioFile.Load("decoys"), 1), divided = new(whole.Scenario, 1);
        whole.Drive(600, 900, delayMs: 33);
        divided.Drive(600, 900, delayMs: 33);
        whole.Advance(7000);
        while (divided.TimeMs < 7000) divided.Advance(7);
        Assert.Equal(whole.Robot.Pose, divided.Robot.Pose);
        Assert.Equal(whole.Bodies.Select(body => body.Pose), divided.Bodies.Select(body => body.Pose));
    }

    [Theory]
    [MemberData(nameof(Suite))]
    public void The_target_starts_two_metres_off_and_enters_nothing(string name)
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            var world = new Simulation(ScenarioFile.Load(name), seed);
            Assert.InRange(world.Robot.Pose.DistanceTo(world.Target.Position), 2, 6);
            float leastGapM = float.MaxValue;
            world.Stepped += () => leastGapM = world.FixedObstacles
                .Select(obstacle => obstacle.DistanceTo(world.Target.Position)).Append(leastGapM).Min();
            Assert.True(Chase.Run(world, new Oracle(world), cancel: Cancel).Captured);
            Assert.True(leastGapM >= world.Target.RadiusM - 0.001f, $"Seed {seed}: {leastGapM} m");
        }
    }

    [Fact]
    public void In_occlusion_most_chases_have_a_spell_and_most_spells_last_half_a_second_to_two()
    {
        var plan = new BenchPlan([ScenarioFile.Load("occlusion")], [ControllerCatalog.Limit], 1, 60);
        BenchRow row = BenchRow.From(plan.Run(1, cancel: Cancel))[0];
        Assert.InRange(row.HiddenRate, 0.6, 1);
        Assert.InRange(row.Spells.Pass, 4 * (row.Spells.Glimpse + row.Spells.LongPass + row.Spells.Stay), int.MaxValue);
    }

    [Fact]
    public void In_hide_a_target_that_is_left_alone_stays_5_to_15_s()
    {
        double[] longestS = [.. Enumerable.Range(1, 30).Select(seed =>
        {
            var world = new Simulation(ScenarioFile.Load("hide"), seed);
            Pose start = world.Robot.Pose;
            world.Robot.Pose = start with { Heading = start.Heading + start.BearingTo(world.Target.Position) };
            return Chase.Run(world, new Fixed(default), cancel: Cancel).HiddenSpellsS.DefaultIfEmpty().Max();
        })];

        // The way out of cover adds to a stay.
        Assert.InRange(longestS.Count(spellS => spellS is >= 5 and <= 18), 20, 30);
    }

    [Fact]
    public void Running_on_after_the_capture_adds_ticks_and_leaves_the_score()
    {
        static string Score(ChaseResult result) => JsonSerializer.Serialize(result with { Ticks = 0, TraceHash = "" });
        for (int seed = 1; seed <= 10; seed++)
        {
            // Given time, this rival goes on to hit things, and the target to hide again.
            ChaseResult prompt = TestScene.Chase(ScenarioFile.Load("occlusion"), seed, "ms-kf");
            ChaseResult lingering = TestScene.Chase(ScenarioFile.Load("occlusion"), seed, "ms-kf", lingerMs: 5000);
            Assert.Equal(Score(prompt), Score(lingering));
            Assert.Equal(prompt.Captured ? 50 : 0, lingering.Ticks - prompt.Ticks);
            Assert.Equal(prompt.HiddenS, prompt.HiddenSpellsS.Sum(), 0.001);
        }
    }

    [Theory]
    [InlineData(0, 0, null, "stuck")]
    [InlineData(-500, 500, null, "never found")]
    [InlineData(-500, 500, 9f, "wrong target")]
    public void A_failure_has_its_cause_and_the_time_of_the_limit(int left, int right, float? sighting, string cause)
    {
        var world = new Simulation(TestScene.Scenario("time_limit_s = 3.25"), 1);
        ChaseResult result = Chase.Run(world, new Fixed(new Duties(left, right), sighting), cancel: Cancel);
        Assert.Equal((false, 3.25, cause), (result.Captured, result.TimeS, result.Cause?.InWords()));
    }

    [Fact]
    public void A_target_that_was_followed_and_got_away_is_lost() => Assert.Equal(
        FailureCause.Lost, TestScene.Chase(TestScene.Scenario("time_limit_s = 3"), 1, ControllerCatalog.Limit).Cause);

    [Fact]
    public void Some_run_shows_each_mode()
    {
        HashSet<Mode> unseen = [Mode.Search, Mode.Pursue, Mode.Recover, Mode.Encircle, Mode.Captured, Mode.BackOff];
        for (int seed = 1; seed <= 300 && unseen.Count > 0; seed++)
        {
            var world = new Simulation(ScenarioFile.Load("decoys"), seed);
            IController firmware = ControllerCatalog.Create(ControllerCatalog.Firmware, world);
            Chase.Run(
                world,
                firmware,
                tick => unseen.Remove((Mode)tick.Telemetry[Field.Mode]),
                Chase.UsualLingerMs,
                Cancel);
        }

        Assert.Empty(unseen);
    }

    [Theory]
    [InlineData("fixed-last-seen", (int)Policy.LastSeen)]
    [InlineData("fixed-predicted", (int)Policy.Predicted)]
    [InlineData("fixed-search", (int)Policy.Search)]
    [InlineData("fixed-wait", (int)Policy.Wait)]
    public void With_each_policy_the_robot_loses_the_target_and_still_captures(string controller, int policy) =>
        Assert.Contains(Enumerable.Range(1, 20), seed =>
        {
            var world = new Simulation(ScenarioFile.Load("habits"), seed);
            bool taken = false;
            void Watch(ChaseTick tick) => taken |= tick.Telemetry[Field.Policy] == policy;
            IController firmware = ControllerCatalog.Create(controller, world);
            return Chase.Run(world, firmware, Watch, cancel: Cancel).Captured && taken;
        });

    /// <summary>The advisor is planted, since DEA seldom chooses this policy.</summary>
    [Fact]
    public void Advised_to_search_the_robot_gives_up_the_box_and_still_captures() =>
        Assert.Contains(Enumerable.Range(1, 20), seed =>
        {
            var firmware = new FirmwareController(new RobotSettings());
            firmware.Learned = new AdvisorSet([new(4000, 1, [new([50, 50, 50], Policy.Search, 60_000)])]).Export();
            bool searched = false;
            void Watch(ChaseTick tick) =>
                searched |= ((Policy)tick.Telemetry[Field.Policy], (Mode)tick.Telemetry[Field.Mode])
                    is (Policy.Search, Mode.Search);
            var world = new Simulation(ScenarioFile.Load("hide"), seed);
            return Chase.Run(world, firmware, Watch, cancel: Cancel).Captured && searched;
        });

    private sealed record Fixed(Duties Duties, float? Sighting = null) : IController
    {
        public bool UsesCamera => false;

        public Duties Tick(SensorInputs inputs) => Duties;
    }
}
