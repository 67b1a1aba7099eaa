using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Chases;

public class TeamChaseTests
{
    private const string FaceToFace = """
        robot = { x_m = -0.3, y_m = 0, heading_deg = 0 }
        teammate = [{ x_m = 0.3, y_m = 0, heading_deg = 180 }]
        target = { x_m = 0, y_m = 1.5, speed_mps = 0 }
        walls = { kind = "plain", colour = "#ffffff" }
        time_limit_s = 3
        """;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("hide")]
    [InlineData("home")]
    public void The_room_the_target_and_the_first_robot_do_not_depend_on_the_size_of_the_team(string name)
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            Simulation alone = new(ScenarioFile.Load(name), seed), team = new(With(name, ("team.robots", "8")), seed);
            Assert.Equal(alone.Bodies.Select(body => body.Pose), team.Bodies.Select(body => body.Pose));
            Assert.Equal(alone.Robot.Pose, team.Robot.Pose);
            Assert.All(team.Robots, robot => Assert.All(
                robot.Chassis.Surroundings, body =>
                    Assert.True(body.Footprint.DistanceTo(robot.Body.Position) > 0.2f)));
        }
    }

    [Fact]
    public void Robots_see_one_another_and_collide()
    {
        var world = new Simulation(TestScene.Scenario(FaceToFace), 1);
        byte[] frame = new byte[FrameFormat.Bytes];
        world.TakeFrame(frame, robot: 1);
        Assert.True(Yuv.At(frame, 48, 47).X < 80 && Yuv.At(frame, 20, 47).X > 240);

        TeamResult result = TeamChase.Run(world, [new Forward(), new Forward()], cancel: Cancel);
        Assert.Equal(["robot", "robot"], result.Team.CollidedWith);
        Assert.Equal(2 * Chassis.RadiusM, world.Robot.Pose.DistanceTo(world.Robots[1].Body.Position), 0.002);
    }

    [Fact]
    public void Each_robot_ticks_on_its_own_camera_s_clock()
    {
        Scenario scenario = TestScene.Scenario(
            FaceToFace + "\ncamera = { fps = 5, jitter_ms = 20, frame_age_ms = 120, frame_age_error_ms = 5 }");
        List<(int Robot, int TimeMs, int AgeMs)> ticks = [];
        void Note(ChaseTick tick) =>
            ticks.Add((tick.RobotIndex, tick.SensorInputs.TimeMs, tick.SensorInputs.FrameAgeMs));
        TeamChase.Run(new Simulation(scenario, 1), [new Forward(), new Forward()], Note, cancel: Cancel);

        int[][] times = [.. ticks.GroupBy(tick => tick.Robot, tick => tick.TimeMs).Select(group => group.ToArray())];
        Assert.NotEqual(times[0][..10], times[1][..10]);
        Assert.All(
            times, own => Assert.All(own.Zip(own[1..]), pair => Assert.InRange(pair.Second - pair.First, 180, 220)));
        Assert.All(ticks, tick => Assert.InRange(tick.AgeMs, 95, 145));
        Assert.Equal(ticks.OrderBy(tick => tick.TimeMs), ticks);
    }

    [Theory]
    [InlineData("false", 3)]
    [InlineData("true", 1)]
    public void A_team_must_catch_every_target_and_each_is_lifted_out(string inTurn, int atStart)
    {
        var world =
            new Simulation(With("open", ("team.robots", "2"), ("target.count", "3"), ("target.in_turn", inTurn)), 1);
        Assert.Equal(atStart, world.BodiesInArena.Length);
        TeamResult result = TeamChase.Run(world, [new Oracle(world, 0), new Oracle(world, 1)], cancel: Cancel);
        Assert.Equal([0, 1, 2], result.Captures.Select(capture => capture.Target).Order());
        Assert.Equal((true, result.Captures[^1].TimeMs / 1000.0), (result.Team.Captured, result.Team.TimeS));
        Assert.Equal(3, result.Members.Sum(member => member.Captures));
        Assert.Single(world.BodiesInArena);
    }

    [Fact]
    public void A_command_for_one_robot_refuses_a_team()
    {
        var world = new Simulation(TestScene.Scenario(FaceToFace), 1);
        var refusal = Assert.Throws<InputException>(() => Chase.Run(world, new Forward(), cancel: Cancel));
        Assert.Contains("drives only one", refusal.Message);
    }

    private static Scenario With(string name, params (string, string)[] keys) =>
        ScenarioFile.Load(name).With(keys, "test");

    private sealed class Forward : IController
    {
        public bool UsesCamera => false;

        public Duties Tick(SensorInputs inputs) => new(600, 600);
    }
}
