using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Pose;

/// <summary>The model of the motors in its loop with the drive, at ticks that jitter by a fifth.</summary>
public class DriveEstimatorTests
{
    private readonly TestSetup _setup = new((Setting.SlipPercent, 0), (Setting.DeadBandPermille, 150));
    private readonly Random _jitter = new(1);
    private readonly SensorInputs _inputs = new();
    private readonly RobotState _robot = new();
    private readonly DriveState _model = new();
    private readonly TestMotor _left, _right;
    private readonly Odometry _odometry;
    private readonly DriveEstimator _estimator;
    private readonly DifferentialDrive _drive;
    private int _longestStallMs;

    public DriveEstimatorTests()
    {
        (_left, _right) = (new TestMotor(_setup), new TestMotor(_setup));
        _odometry = new Odometry(_setup.Settings, _robot);
        _estimator = new DriveEstimator(_setup.Settings, _model);
        _drive = new DifferentialDrive(_setup.Settings, _model);
        _odometry.Reset();
        _estimator.Reset();
        _estimator.Configure();
    }

    public static MatrixTheoryData<int, float, int, int> Motors =>
        new([250, 100, 65], [0.75f, 1.25f], [-70, 100], [40, 160]);

    [Theory]
    [MemberData(nameof(Motors))]
    public void It_learns_gain_dead_band_and_lag_and_finds_no_stall(int tickMs, float gain, int extraBand, int lagMs)
    {
        foreach (TestMotor motor in (TestMotor[])[_left, _right])
            (motor.Gain, motor.ExtraDeadBandPermille, motor.LagMs) = (gain, extraBand, lagMs);

        for (int round = 0; round < 6; round++)
        {
            foreach (float speedMps in (float[])[0.35f, 0.1f, -0.3f, 0, 0.15f]) Run(speedMps, 1200, tickMs);
        }

        Assert.Equal(gain, _model.Left.Gain, 0.12f);
        Assert.Equal(150 + extraBand, _model.Right.DeadBandPermille, 45f);
        Assert.Equal(lagMs, 1000 * _model.LagS, 30f);
        Assert.InRange(_longestStallMs, 0, Core.Modes.BackOffMode.AfterStalledMs - 1);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(100)]
    [InlineData(65)]
    public void Unequal_motors_are_brought_to_one_speed(int tickMs)
    {
        (_left.Gain, _right.Gain) = (0.75f, 1.25f);
        Run(0.25f, 4000, tickMs);

        Assert.Equal(0.25f, _left.SpeedMps, 0.015f);
        Assert.Equal(0.25f, _right.SpeedMps, 0.015f);
    }

    [Theory]
    [InlineData(250, 0.3f)]
    [InlineData(100, 0.3f)]
    [InlineData(65, -0.3f)]
    [InlineData(100, 0.1f)]
    public void Blocked_wheels_are_a_stall_until_they_turn_again(int tickMs, float speedMps)
    {
        Run(speedMps, 1000, tickMs);
        Run(speedMps, 2000, tickMs, blocked: true);
        Assert.InRange(_model.StalledMs, 500, 2300);

        Run(speedMps, 1000, tickMs);
        Assert.Equal(0, _model.StalledMs);
    }

    [Fact]
    public void Wheels_that_are_not_driven_are_not_stalled()
    {
        Run(0, 2000, 100, blocked: true);

        Assert.Equal(0, _longestStallMs);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(65)]
    public void It_knows_how_far_the_robot_would_coast(int tickMs)
    {
        Run(0.4f, 2000, tickMs);
        float expectedM = _robot.X + _model.CoastM;
        Run(0, 1000, tickMs);

        Assert.Equal(expectedM, _robot.X, 0.01f);
    }

    [Fact]
    public void What_was_learned_outlasts_any_setting_but_those_of_the_motors()
    {
        _left.Gain = 0.7f;
        Run(0.3f, 3000, 100);
        _setup.Settings.TrySet(Setting.CaptureMm, 300);
        _estimator.Configure();
        Assert.True(_model.Left.Gain < 0.9f);

        _setup.Settings.TrySet(Setting.FullSpeedMmps, 350);
        _estimator.Configure();
        Assert.Equal(1, _model.Left.Gain);
    }

    private void Run(float speedMps, int durationMs, int tickMs, bool blocked = false)
    {
        for (int endMs = _inputs.TimeMs + durationMs; _inputs.TimeMs < endMs;)
        {
            _drive.Apply(new MotionCommand { SpeedMps = speedMps }, tickMs * 0.001f);
            _left.Order(_drive.Output.LeftPermille);
            _right.Order(_drive.Output.RightPermille);
            for (int steps = _jitter.Next(tickMs * 4 / 5, tickMs * 6 / 5) / TestMotor.StepMs; steps > 0; steps--)
            {
                _left.Accelerate();
                _right.Accelerate();
                _inputs.LeftCount += _left.Turn(blocked);
                _inputs.RightCount += _right.Turn(blocked);
                _inputs.TimeMs += TestMotor.StepMs;
            }

            _odometry.Update(_inputs);
            _estimator.Update(_robot, _drive.Output, 0);
            _longestStallMs = Math.Max(_longestStallMs, _model.StalledMs);
        }
    }
}
