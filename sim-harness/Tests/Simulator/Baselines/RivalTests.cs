using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.Baselines;

/// <summary>A comparison is only worth as much as its rivals, so each has a least number of captures.</summary>
public class RivalTests
{
    [Theory]
    [InlineData("home", "oracle", 12)]
    [InlineData("home", "blob", 6)]
    [InlineData("home", "ms", 6)]
    [InlineData("home", "ms-kf", 6)]
    [InlineData("home", "blob-avoid", 5)]
    [InlineData("drab", "diff", 3)]
    public void A_rival_captures_in_some_of_twelve_chases(string scenario, string controller, int least)
    {
        bool Captures(int seed) => TestScene.Chase(ScenarioFile.Load(scenario), seed, controller).Captured;
        Assert.InRange(Enumerable.Range(1, 12).Count(Captures), least, 12);
    }

    [Fact]
    public void With_the_firmware_s_avoidance_the_blob_tracker_collides_far_less()
    {
        static int Collisions(string controller) => Enumerable.Range(1, 8)
            .Sum(seed => TestScene.Chase(ScenarioFile.Load("occlusion"), seed, controller).Collisions);
        Assert.True(2 * Collisions("blob-avoid") < Collisions("blob"));
    }

    [Theory]
    [InlineData("blob")]
    [InlineData("ms")]
    [InlineData("ms-kf")]
    [InlineData("blob-avoid")]
    [InlineData("diff")]
    public void A_rival_catches_a_low_car_through_a_slow_tilted_camera(string controller)
    {
        Scenario scenario = TestScene.Scenario("""
            bringup.teach = true
            camera = { fps = 4, jitter_ms = 20, pitch_deg = 4, view_deg = 68 }
            floor = { kind = "tiles", colour = "#909090" }
            walls.kind = "plain"
            robot = { x_m = -1, y_m = 0, heading_deg = 20, top_speed_mps = 0.7, counts_per_m = 9000 }
            [target]
            shape = "car"
            height_m = 0.045
            lower_colour = "#d020b0"
            upper_colour = "same"
            behaviour = "waypoints"
            speed_mps = 0.15
            waypoints = [[0.5, 0.5], [0.5, -1.5]]
            """);
        Assert.InRange(TestScene.Chase(scenario, 1, controller).TimeS, 1, 8);
    }
}
