using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Pose;

public class OdometryTests
{
    private readonly TestSetup _setup =
        new((Setting.CountsPerMetre, 1000), (Setting.WheelTrackMm, 100), (Setting.SlipPercent, 0));

    // The clock and both counters wrap during each test.
    private readonly SensorInputs _inputs = new()
    {
        TimeMs = int.MaxValue - 50,
        LeftCount = int.MaxValue - 5,
        RightCount = int.MaxValue - 5,
    };

    private readonly RobotState _robot = new();
    private readonly Odometry _odometry;

    public OdometryTests()
    {
        _odometry = new Odometry(_setup.Settings, _robot);
        _odometry.Reset();
        _odometry.Update(_inputs);
    }

    [Fact]
    public void Unequal_wheels_drive_an_arc()
    {
        for (int tick = 0; tick < 10; tick++) Step(100, 20, 30);

        // One radian on a radius of 0.25 m.
        Assert.Equal(1, _robot.Heading, 1e-3);
        Assert.Equal(0.25 * Math.Sin(1), _robot.X, 1e-3);
        Assert.Equal(0.25 * (1 - Math.Cos(1)), _robot.Y, 1e-3);
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(-100, 20)]
    [InlineData(60_000, 20)]
    [InlineData(100, 65_536)]
    [InlineData(100, int.MinValue)]
    public void A_jump_of_the_clock_or_a_counter_moves_nothing(int stepMs, int counts)
    {
        Step(stepMs, counts, 0);
        Step(100, 30, 30);

        Assert.Equal(0.03, _robot.X, 1e-4);
        Assert.Equal(0, _robot.Heading);
    }

    [Theory]
    [InlineData(66)]
    [InlineData(250)]
    public void Speeds_and_the_usual_interval_come_from_the_real_time(int stepMs)
    {
        for (int tick = 0; tick < 20; tick++) Step(stepMs, 20, 20);

        Assert.Equal(20f / stepMs, _robot.LeftMps, 1e-3f);
        Assert.Equal(stepMs, 1000 * _robot.UsualSeconds, 5f);
    }

    [Fact]
    public void Slip_shortens_the_way_over_the_floor_but_not_that_of_the_tread()
    {
        _setup.Settings.TrySet(Setting.SlipPercent, 20);
        Step(100, 50, 50);

        Assert.Equal(0.04, _robot.X, 1e-4);
        Assert.Equal(0.5, _robot.RightMps, 1e-4);
    }

    [Fact]
    public void A_turn_that_the_camera_saw_is_added_and_expected_to_go_on_for_a_while()
    {
        _odometry.CorrectHeading(0.01f, 0.04f);
        Assert.Equal(0.01f, _robot.Heading);

        Step(100, 40, 40);
        Assert.InRange(_robot.Turn, 0.002f, 0.01f);

        for (int tick = 0; tick < 60; tick++) Step(100, 40, 40);
        Assert.Equal(0, _robot.Turn, 2e-4f);
    }

    private void Step(int stepMs, int left, int right)
    {
        _inputs.TimeMs += stepMs;
        _inputs.LeftCount += left;
        _inputs.RightCount += right;
        _odometry.Update(_inputs);
    }
}
