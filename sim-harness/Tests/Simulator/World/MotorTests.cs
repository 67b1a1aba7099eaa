using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;

namespace BioTrack.Sim.Tests.Simulator.World;

public class MotorTests
{
    private const string NoSlip = "robot.slip = 0\n";

    [Theory]
    [InlineData(150, 0)]
    [InlineData(575, 0.25)]
    [InlineData(1000, 0.5)]
    [InlineData(5000, 0.5)]
    [InlineData(-1000, -0.5)]
    public void Speed_rises_from_the_dead_band_to_half_a_metre_a_second(int duty, double speedMps)
    {
        var scene = new TestScene(NoSlip);
        scene.Drive(duty, duty, 1000);
        Assert.Equal(speedMps, scene.Robot.Velocity.X, 0.001);
    }

    [Fact]
    public void The_motors_lag_by_80_ms()
    {
        var scene = new TestScene(NoSlip);
        scene.Drive(1000, 1000, 80);
        Assert.Equal(0.5 * (1 - Math.Exp(-1)), scene.Robot.Velocity.X, 0.001);
    }

    [Fact]
    public void It_turns_at_120_degrees_a_second_at_most()
    {
        var scene = new TestScene(NoSlip);
        scene.Drive(-1000, 1000, 1000);
        Assert.Equal(120, float.RadiansToDegrees(scene.Robot.TurnRate), 0.1);
    }

    [Fact]
    public void The_encoders_count_five_percent_more_than_the_ground_gives()
    {
        var scene = new TestScene("");
        double groundM = 0;
        for (int step = 0; step < 60_000; step++)
        {
            scene.Robot.Pose = default;
            scene.Drive(1000, 1000, 1);
            groundM += scene.Robot.Pose.Position.X;
        }

        Assert.Equal(0.95, groundM * 5000 / scene.Robot.LeftCount, 0.01);
    }

    [Fact]
    public void Unequal_motors_differ_by_their_mismatch()
    {
        var scene = new TestScene("robot.motor_mismatch = 0.1");
        scene.Drive(1000, 1000, 1000);
        double[] counts = [scene.Robot.LeftCount, scene.Robot.RightCount];
        Assert.Equal(0.9, counts.Min() / counts.Max(), 0.002);
    }

    [Theory]
    [InlineData(1, 0.83, "box")]
    [InlineData(-1, 1.93, "wall")]
    public void A_head_on_push_stalls_the_wheels_and_counts_once(float boxX, double stopsAtM, string thing)
    {
        var scene = new TestScene(NoSlip, TestScene.Box(boxX, 0));
        scene.Drive(1000, 1000, 6000);
        Assert.Equal(stopsAtM, scene.Robot.Pose.Position.X, 0.002);
        Assert.Equal(stopsAtM, (double)scene.Robot.LeftCount / 5000, 0.002);
        Assert.Equal([thing], scene.Robot.Collisions);
    }

    [Fact]
    public void Wheels_that_spin_on_contact_go_on_counting()
    {
        var scene = new TestScene(NoSlip + "robot.wheel_spin = 0.6\nrobot.counts_per_m = 8000", TestScene.Box(0.3f, 0));
        scene.Drive(1000, 1000, 2000);
        (int count, float xM) = (scene.Robot.LeftCount, scene.Robot.Pose.Position.X);
        scene.Drive(1000, 1000, 1000);
        Assert.Equal(xM, scene.Robot.Pose.Position.X);
        Assert.Equal(0.6 * 0.5 * 8000, scene.Robot.LeftCount - count, 2.0);
    }

    [Fact]
    public void Without_a_limit_it_turns_as_fast_as_its_wheels_allow()
    {
        var scene = new TestScene(NoSlip + "robot.turn_limit_dps = 3600");
        scene.Drive(-1000, 1000, 1000);
        Assert.Equal(0.5 / 0.06, scene.Robot.TurnRate, 0.01);
    }

    [Fact]
    public void Traction_limits_the_acceleration()
    {
        var scene = new TestScene(NoSlip + "robot.traction_mps2 = 2");
        scene.Drive(1000, 1000, 100);
        Assert.Equal(0.2, scene.Robot.Velocity.X, 0.001);
    }

    [Fact]
    public void The_body_rears_as_it_starts_and_dips_as_it_brakes()
    {
        var scene = new TestScene(NoSlip + "robot.rock_deg = 2");
        float PitchDegAfter(int duty, int forMs)
        {
            scene.Drive(duty, duty, forMs);
            return float.RadiansToDegrees(scene.Robot.Pitch);
        }

        Assert.InRange(PitchDegAfter(1000, 80), -1.2, -0.6);
        Assert.Equal(0, PitchDegAfter(1000, 1000), 0.01);
        Assert.InRange(PitchDegAfter(0, 80), 1.5, 2.8);
    }

    [Theory]
    [InlineData(0, "wall")]
    [InlineData(0.2, "chair")]
    public void The_robot_passes_between_a_chair_s_legs_but_not_through_one(double yM, string hit)
    {
        var world = new Simulation(
            TestScene.Scenario(
                $"{NoSlip}robot.x_m = -1\nrobot.y_m = {yM}\nrobot.heading_deg = 0\n"
                + "target = { x_m = 0, y_m = 1.5, speed_mps = 0 }\n"
                + "obstacle.a = { shape = \"chair\", x_m = 0, y_m = 0 }"),
            1);
        world.Drive(1000, 1000);
        world.Advance(7000);
        Assert.Equal([hit], world.Robot.Collisions);
    }

    [Fact]
    public void A_frame_is_a_tick_old_and_its_command_acts_80_ms_later()
    {
        var world = new Simulation(TestScene.Scenario(""), 1);
        var rig = new Rig(world);
        byte[] atStart = new byte[rig.Sense().Frame.Length];
        Assert.Equal(100, world.TimeMs);
        rig.Act(new Duties(1000, 1000));
        world.Advance(80);
        Assert.Equal(0, world.Robot.Velocity.Length());
        world.Advance(1);
        Assert.NotEqual(0, world.Robot.Velocity.Length());

        new Simulation(world.Scenario, 1).TakeFrame(atStart);
        Assert.Equal(atStart, new Rig(new Simulation(world.Scenario, 1)).Sense().Frame);
    }
}
