using BioTrack.Core.Drive;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Drive;

public class WheelControllerTests
{
    private const int DeadBand = 200, RampPerTick = 300;
    private const float TickS = 0.1f, FullMps = 0.5f;

    private readonly Kit _kit = new(
        (Setting.DeadBandPermille, DeadBand), (Setting.RampPermillePerS, 10 * RampPerTick),
        (Setting.FullSpeedMmps, 500),
        (Setting.SpeedLimitMmps, 500), (Setting.TurnLimitDegps, 120), (Setting.WheelTrackMm, 120));

    private readonly WheelController _wheel;

    public WheelControllerTests() => _wheel = new WheelController(_kit.Settings);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.005f, DeadBand + 8)]
    [InlineData(-0.005f, -DeadBand - 8)]
    [InlineData(0.25f, 600)]
    [InlineData(9, 1000)]
    [InlineData(-9, -1000)]
    public void Speed_maps_to_the_duties_above_the_dead_band(float speedMps, int duty) =>
        Assert.Equal(duty, Duties(speedMps, 5)[^1]);

    [Fact]
    public void Duty_rises_by_the_ramp_and_falls_at_once()
    {
        Assert.Equal([500, 800, 1000], Duties(FullMps, 3));
        Assert.Equal([280], Duties(0.05f, 1));
    }

    [Fact]
    public void A_reversal_starts_the_ramp_anew()
    {
        Duties(FullMps, 3);

        Assert.Equal([-500, -800], Duties(-FullMps, 2));
    }

    [Theory]
    [InlineData(0.75f, 0.25f)]
    [InlineData(1.25f, 0.25f)]
    [InlineData(0.75f, -0.25f)]
    public void A_weak_or_strong_motor_is_brought_to_speed(float strength, float wantedMps)
    {
        Assert.Equal(wantedMps, Run(strength, wantedMps), 0.005f);
        Assert.False(_wheel.Stalled);
    }

    [Fact]
    public void A_blocked_wheel_is_noticed_and_not_driven_harder()
    {
        Run(0, 0.25f);

        Assert.True(_wheel.Stalled);
        Assert.Equal(600, _wheel.DutyPermille);
    }

    [Fact]
    public void A_wheel_at_rest_is_not_stalled()
    {
        Run(0, 0);

        Assert.False(_wheel.Stalled);
    }

    [Theory]
    [InlineData(0.2f, 1, 0.14f, 0.26f)]
    [InlineData(0.5f, 1, 0.38f, 0.5f)] // Speed gives way to the turn.
    [InlineData(-0.5f, 1, -0.5f, -0.38f)]
    [InlineData(0, -50, 0.126f, -0.126f)] // 120°/s at 60 mm from the middle.
    public void Speed_and_turn_are_shared_between_the_wheels(
        float speedMps, float turnRate, float leftMps, float rightMps)
    {
        var wheels = new DifferentialDrive(_kit.Settings);
        wheels.Order(speedMps, turnRate, 1);

        Assert.Equal(leftMps, SpeedAt(wheels.Left.DutyPermille), 0.002f);
        Assert.Equal(rightMps, SpeedAt(wheels.Right.DutyPermille), 0.002f);
    }

    [Fact]
    public void The_speed_limit_holds()
    {
        _kit.Settings.TrySet(Setting.SpeedLimitMmps, 100);
        var wheels = new DifferentialDrive(_kit.Settings);
        wheels.Order(FullMps, 0, 1);

        Assert.Equal(0.1f, SpeedAt(wheels.Left.DutyPermille), 0.002f);
    }

    private static float SpeedAt(int duty) =>
        Math.Sign(duty) * FullMps * Math.Max(Math.Abs(duty) - DeadBand, 0) / (1000 - DeadBand);

    private int[] Duties(float speedMps, int ticks) => [.. Enumerable.Range(0, ticks).Select(_ =>
    {
        _wheel.Order(speedMps, TickS);
        return _wheel.DutyPermille;
    })];

    /// <summary>The speed after four seconds, of a motor that lags and acts a tick late.</summary>
    private float Run(float strength, float wantedMps)
    {
        float speedMps = 0;
        for (int tick = 0; tick < 40; tick++)
        {
            int acting = _wheel.DutyPermille;
            _wheel.Observe(speedMps);
            _wheel.Order(wantedMps, TickS);
            speedMps += 0.6f * ((strength * SpeedAt(acting)) - speedMps);
        }

        return speedMps;
    }
}
