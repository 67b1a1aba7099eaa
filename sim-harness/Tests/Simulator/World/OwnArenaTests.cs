using System.Numerics;
using BioTrack.Files;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public class OwnArenaTests
{
    private const string Corner = "robot = { x_m = -1.5, y_m = 1.5, heading_deg = -90 }\n";
    private const string Across = "target = { behaviour = \"waypoints\", waypoints = [[-1, 0], [1, 0]] }\n";
    private const string Screen = "[[obstacle]]\nx_m = 0\ny_m = 0\nheading_deg = 90\nlength_m = 1\n";

    [Fact]
    public void Things_stand_where_the_file_puts_them_and_what_is_drawn_keeps_clear()
    {
        Scenario scenario = TestScene.Scenario(
            Corner + "target = { x_m = 1, y_m = -1 }\nboxes.rows = 3\nteammate = [{ x_m = 1.5, y_m = 1.5 }]\n" + Screen
            + "[obstacle.waste]\nshape = \"bin\"\nx_m = -1\ny_m = -1");
        for (int seed = 1; seed <= 10; seed++)
        {
            var world = new Simulation(scenario, seed);
            Assert.Equal(new Pose(new Vector2(-1.5f, 1.5f), -MathF.PI / 2), world.Robot.Pose);
            Assert.Equal(new Vector2(1.5f, 1.5f), world.Robots[1].Chassis.Pose.Position);
            Assert.Equal(new Vector2(1, -1), world.Target.Position);
            Assert.Equal(("bin", new Vector2(-1, -1)), (world.Bodies[1].Name, world.Bodies[1].Position));
            Assert.All(
                world.Bodies, body => Assert.Single(world.Bodies, other => other.Footprint.Overlaps(body.Footprint)));
            Assert.All(world.Bodies, body => Assert.True(body.Footprint.DistanceTo(world.Robot.Pose.Position) >= 0.3f));
        }
    }

    [Theory]
    [InlineData("[[obstacle]]\nx_m = 1.9\ny_m = 0", "line 3: obstacle.1.x_m places it where it reaches outside")]
    [InlineData(
        Screen + "[[obstacle]]\nx_m = 0\ny_m = 0.1\nlength_m = 2",
        "line 8: obstacle.2.x_m places it where it overlaps obstacle.1 (mine.toml, line 3)")]
    [InlineData(Screen + "[robot]\nx_m = 0.15\ny_m = 0", "line 8: robot.x_m places it where it overlaps obstacle.1")]
    [InlineData("robot = { x_m = 0, y_m = 0 }\ntarget = { x_m = 0.1, y_m = 0 }", "overlaps target (mine.toml, line 3)")]
    [InlineData("target.x_m = 1", "line 2: target.x_m needs both x_m and y_m")]
    [InlineData("[obstacle.a]\nshape = \"bin\"", "line 3: obstacle.a needs both x_m and y_m")]
    [InlineData("[obstacle]\nx_m = 0\ny_m = 0", "write [[obstacle]]")]
    [InlineData("[[obstacle]]\nx_m = 0\ny_m = 0\nsize = 1", "line 5: obstacle.1.size is not a known key")]
    [InlineData("target.waypoints = [[1, 1], [0, 0]]\n" + Screen, "line 2: target.waypoints has place 2 at [0, 0]")]
    [InlineData("target.waypoints = [[1, 1], [0, 3]]", "place 2 at [0, 3], where the target reaches outside")]
    [InlineData("target.waypoints = [1, 1]", "must be a list of places")]
    [InlineData("target.behaviour = \"waypoints\"", "needs target.waypoints")]
    [InlineData(
        Corner + Across + "obstacle.wall = { x_m = 0, y_m = 0, width_m = 4 }",
        "line 3: the target has no way from [-1, 0] to [1, 0]")]
    public void A_bad_placement_is_refused_with_its_line(string toml, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => new Simulation(TestScene.Scenario(toml), 1)).Message);

    [Fact]
    public void Obstacles_may_touch_one_another_and_the_wall() => Assert.Equal(2, TestScene.Scenario(
        "obstacle = [{ x_m = 1.85, y_m = 0 }, { x_m = 1.55, y_m = 0 }]").Placements.Obstacles.Length);

    [Theory]
    [InlineData("stop", 1)]
    [InlineData("return", 2)]
    [InlineData("loop", 2)]
    public void The_target_goes_round_an_obstacle_between_its_waypoints(string route, int arrivals)
    {
        Scenario scenario = TestScene.Scenario(Corner + Across + Screen);
        var world = new Simulation(scenario.With("target.route", route, "test"), 1);
        (int arrived, bool wasThere, float leastGapM) = (0, false, float.MaxValue);
        world.Stepped += () =>
        {
            bool isThere = Vector2.Distance(world.Target.Position, Vector2.UnitX) < 0.01f;
            (arrived, wasThere) = (arrived + (isThere && !wasThere ? 1 : 0), isThere);
            leastGapM = MathF.Min(leastGapM, world.Bodies[0].Footprint.DistanceTo(world.Target.Position));
        };
        world.Advance(30_000);
        Assert.Equal(arrivals, arrived);
        Assert.InRange(leastGapM, world.Target.RadiusM, 0.2f);
    }

    [Fact]
    public void A_track_in_the_arena_s_own_units_is_followed_among_obstacles()
    {
        using var folder = new TempFolder();
        var tracks =
            RecordedTracks.Load(folder.Write("mm.csv", "obj_id,frame,x,y\n1,0,-900,0\n1,1,0,0\n1,2,900,300\n"));
        const string Follows = "target = { behaviour = \"tracks\", route = \"stop\" }\n";
        Scenario scenario = TestScene.Scenario(Corner + Follows + Screen) with { Tracks = tracks };
        Simulation World(string unitM) => new(scenario.With("target.track_unit_m", unitM, "test"), 1);

        Simulation world = World("0.001");
        Assert.Equal(0, Vector2.Distance(new Vector2(-0.9f, 0), world.Target.Position), 0.001);
        world.Stepped += () => Assert.True(world.Bodies[0].Footprint.DistanceTo(world.Target.Position) > 0.07f);
        world.Advance(15_000);
        Assert.Equal(0, Vector2.Distance(new Vector2(0.9f, 0.3f), world.Target.Position), 0.001);
        Assert.Contains(
            "line 3: the track reaches [-9, 0]", Assert.Throws<InputException>(() => World("0.01")).Message);
    }

    [Fact]
    public void A_wider_screen_hides_the_target_for_longer()
    {
        static long HiddenMs(string lengthM)
        {
            var world =
                new Simulation(ScenarioFile.Load("occluder").With("obstacle.screen.length_m", lengthM, "test"), 1);
            long hiddenMs = 0;
            world.Stepped += () => hiddenMs = Math.Max(hiddenMs, world.Sight.HiddenForMs);
            world.Advance(6000);
            return hiddenMs;
        }

        Assert.InRange(HiddenMs("0.18"), 100, 600);
        Assert.InRange(HiddenMs("0.6"), 1500, 2500);
    }

    [Theory]
    [InlineData("x_m = 0, y_m = 1", 1)]
    [InlineData("x_m = 0, y_m = 0", 0)]
    [InlineData("x_m = 0, y_m = 0.1, length_m = 0.02", 0.5)]
    [InlineData("x_m = 0.8, y_m = 0, length_m = 0.02, height_m = 0.044", 0.5)]
    [InlineData("x_m = 0.8, y_m = 0, shape = \"fence\", heading_deg = 90, length_m = 0.56", 0.35)]
    public void The_visible_fraction_is_what_no_obstacle_covers(string obstacle, double fraction)
    {
        var world = new Simulation(
            TestScene.Scenario(
                "robot = { x_m = -1, y_m = 0, heading_deg = 0 }\ntarget = { x_m = 1, y_m = 0, heading_deg = 90 }\n"
                + $"obstacle.a = {{ {obstacle} }}"),
            1);
        Assert.Equal(fraction, world.Sight.VisibleFraction, 0.1);
    }
}
