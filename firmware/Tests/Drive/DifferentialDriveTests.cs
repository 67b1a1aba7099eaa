using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Drive;

public class DifferentialDriveTests
{
    private const int DeadBand = 200;
    private const float FullMps = 0.5f;

    private readonly TestSetup _setup = new(
        (Setting.RampPermillePerS, 3000), (Setting.FullSpeedMmps, 500), (Setting.SpeedLimitMmps, 500),
        (Setting.TurnLimitDegps, 120), (Setting.WheelTrackMm, 120));

    private readonly DriveState _model = new();
    private readonly DifferentialDrive _drive;

    public DifferentialDriveTests()
    {
        _model.Left.DeadBandPermille = _model.Right.DeadBandPermille = DeadBand;
        _drive = new DifferentialDrive(_setup.Settings, _model);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.005f, DeadBand + 8)]
    [InlineData(-0.005f, -DeadBand - 8)]
    [InlineData(0.25f, 600)]
    [InlineData(9, 1000)]
    [InlineData(-9, -1000)]
    public void Speed_maps_to_the_duties_above_the_dead_band(float speedMps, int duty) =>
        Assert.Equal((duty, duty), Apply(speedMps));

    [Fact]
    public void Duty_rises_by_the_ramp_falls_at_once_and_starts_anew_in_reverse()
    {
        float[] speeds = [FullMps, FullMps, FullMps, 0.05f, FullMps, -FullMps, -FullMps];

        Assert.Equal([500, 800, 1000, 280, 580, -500, -800], speeds.Select(speed => Apply(speed, 0, 0.1f).Left));
    }

    [Theory]
    [InlineData(0.05f, 350)]
    [InlineData(0.25f, 950)]
    public void The_ramp_follows_the_real_interval(float seconds, int duty) =>
        Assert.Equal(duty, Apply(FullMps, 0, seconds).Left);

    [Theory]
    [InlineData(0.2f, 1, 0.14f, 0.26f)]
    [InlineData(0.5f, 1, 0.38f, 0.5f)] // Speed gives way to the turn.
    [InlineData(-0.5f, 1, -0.5f, -0.38f)]
    [InlineData(0, -50, 0.126f, -0.126f)] // 120°/s at 60 mm from the middle.
    public void Speed_and_turn_are_mixed(float speedMps, float turnRate, float leftMps, float rightMps)
    {
        (int left, int right) = Apply(speedMps, turnRate);

        Assert.Equal(leftMps, SpeedAt(left), 0.002f);
        Assert.Equal(rightMps, SpeedAt(right), 0.002f);
    }

    [Fact]
    public void The_speed_limit_holds()
    {
        _setup.Settings.TrySet(Setting.SpeedLimitMmps, 100);

        Assert.Equal(0.1f, SpeedAt(Apply(FullMps).Left), 0.002f);
    }

    [Fact]
    public void At_full_speed_the_stronger_motor_waits_for_the_weaker()
    {
        _model.Left.Gain = 0.75f;

        Assert.Equal((1000, 800), Apply(FullMps));
    }

    private static float SpeedAt(int duty) =>
        Math.Sign(duty) * FullMps * (Math.Abs(duty) - DeadBand) / (1000 - DeadBand);

    private (int Left, int Right) Apply(float speedMps, float turnRate = 0, float seconds = 1)
    {
        _drive.Apply(new MotionCommand { SpeedMps = speedMps, TurnRate = turnRate }, seconds);
        return (_drive.Output.LeftPermille, _drive.Output.RightPermille);
    }
}
