using BioTrack.Core.Settings;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public class BringUpTests
{
    private static readonly Scenario Home = ScenarioFile.Load("home");

    [Fact]
    public void The_robot_is_told_figures_that_are_a_little_off_and_nothing_of_its_motors_or_the_room()
    {
        Simulation[] worlds = [.. Enumerable.Range(1, 15).Select(seed => new Simulation(Home, seed))];
        double[] errors =
            [.. worlds.Select(world => Told(world, Setting.CountsPerMetre) / world.Scenario.Robot.CountsPerM - 1)];
        Assert.InRange(errors.Max(Math.Abs), 0.015, 0.031);
        foreach (Simulation world in worlds)
        {
            Assert.Equal(world.Scenario.Camera.Optics.ViewDeg, Told(world, Setting.FieldOfViewDeg), 2.5);
            Assert.DoesNotContain(
                world.Scenario.Taught,
                told => told.Setting is Setting.MotorLagMs or Setting.DeadBandPermille or Setting.ObstacleY);
        }
    }

    [Theory]
    [InlineData("block")]
    [InlineData("ball")]
    [InlineData("car")]
    [InlineData("toy")]
    public void Teaching_finds_the_horizon_as_it_was_before_the_knock(string shape)
    {
        Scenario scenario = Home.With([("target.shape", shape), ("camera.knock_deg", "0")], "test");
        Simulation[] worlds = [.. Enumerable.Range(1, 5).Select(seed => new Simulation(scenario, seed))];
        Assert.InRange(
            worlds.Average(world => Math.Abs(Told(world, Setting.HorizonRow) - world.Camera.Model.HorizonRow)), 0, 1.2);
        Assert.Equal(
            worlds[0].Scenario.Taught,
            new Simulation(scenario.With("camera.knock_deg", "3", "test"), 1).Scenario.Taught);
    }

    [Fact]
    public void A_user_s_setting_outranks_the_teaching_and_the_calibration_can_be_skipped()
    {
        Scenario mine =
            Home.With("bringup.calibrate", "false", "test") with { Settings = [(Setting.TargetHeightMm, 33)] };
        var world = new Simulation(mine, 1);
        Assert.Equal((33, 48), (Told(world, Setting.TargetHeightMm), Told(world, Setting.HorizonRow)));
    }

    [Fact]
    public void A_world_s_scenario_gives_another_seed_the_same_world_as_the_file_does() => Assert.Equal(
        new Simulation(Home, 2).Scenario.Taught, new Simulation(new Simulation(Home, 1).Scenario, 2).Scenario.Taught);

    private static double Told(Simulation world, int setting) => world.Scenario.NewSettings().Values[setting];
}
