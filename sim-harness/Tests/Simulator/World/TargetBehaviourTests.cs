using System.Numerics;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public class TargetBehaviourTests
{
    // The robot stands and watches. The target starts to the left of a row, and another row lies beyond.
    private const string Watched = """
        robot = { x_m = -1.7, y_m = 0, heading_deg = 0 }
        obstacle.near = { x_m = -0.3, y_m = 0, heading_deg = 90, length_m = 0.6 }
        obstacle.far = { x_m = 1.3, y_m = 0, heading_deg = 90, length_m = 0.6 }
        target = { behaviour = "habits", x_m = 0, y_m = 0.8, heading_deg = -90, hide_min_s = 20 }
        habits.reliability = 1

        """;

    [Fact]
    public void A_pausing_target_moves_for_its_part_of_the_time()
    {
        var world =
            new Simulation(TestScene.Scenario("target = { behaviour = \"wander\", move_s = 2, pause_s = 6 }"), 1);
        int movingMs = 0;
        world.Stepped += () => movingMs += world.Target.Velocity == Vector2.Zero ? 0 : Simulation.ActorStepMs;
        world.Advance(16_000);
        Assert.Equal(4000, movingMs, 50.0);
    }

    [Theory]
    [InlineData("through", "right")]
    [InlineData("back", "left")]
    [InlineData("stay", "behind the near row")]
    [InlineData("leave", "behind the far row")]
    public void Each_habit_ends_in_its_own_place(string habit, string place) =>
        Assert.All(Enumerable.Range(1, 6), seed => Assert.Equal(place, Outcome(Always("habits", habit), seed).Place));

    [Fact]
    public void The_speed_at_the_loss_foretells_the_habit()
    {
        string table = "habits.fast_crossing = \"through\"\nhabits.fast_receding = \"through\"\n"
            + "habits.slow_crossing = \"back\"\nhabits.slow_receding = \"back\"";
        var outcomes = Enumerable.Range(1, 16).Select(seed => Outcome(table, seed)).Distinct().Order();
        Assert.Equal([("left", 0.15), ("right", 0.3)], outcomes);
    }

    [Fact]
    public void The_habit_changes_at_its_place_in_the_series()
    {
        string tables = Always("habits", "through") + Always("habits.later", "back");
        Assert.Equal(
            ("right", "left"), (Outcome(tables, 1, seriesIndex: 4).Place, Outcome(tables, 1, seriesIndex: 5).Place));
    }

    private static string Always(string table, string habit) => string.Concat(
        from speed in (string[])["fast", "slow"]
        from heading in (string[])["crossing", "receding"]
        select $"{table}.{speed}_{heading} = \"{habit}\"\n");

    /// <summary>Where it shows again, or where it is after 12 s; and its speed as it vanished.</summary>
    private static (string Place, double SpeedMps) Outcome(string tables, int seed, int seriesIndex = 0)
    {
        Scenario scenario = TestScene.Scenario(Watched + tables).With("target.habit_changes_after", "5", "test");
        var world = new Simulation(scenario with { SeriesIndex = seriesIndex }, seed);
        while (!world.Sight.Hidden && world.TimeMs < 10_000) world.Advance(Simulation.ActorStepMs);
        double speedMps = Math.Round(world.Target.Velocity.Length(), 2);
        for (long endMs = world.TimeMs + 12_000; !world.Sight.InView && world.TimeMs < endMs;) world.Advance(100);
        Vector2 at = world.Target.Position;
        return (
            world.Sight.InView ? at.Y > 0 ? "left" : "right" : $"behind the {(at.X > 1.3 ? "far" : "near")} row",
            speedMps);
    }
}
