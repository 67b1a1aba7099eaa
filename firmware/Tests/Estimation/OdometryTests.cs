using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation;

public class OdometryTests
{
    private readonly Odometry _odometry = new(
        new Kit((Setting.CountsPerMetre, 1000), (Setting.WheelTrackMm, 100), (Setting.SlipPercent, 0)).Settings);

    // The clock and both counters wrap during each test.
    private readonly SensorInputs _senses = new()
    {
        TimeMs = int.MaxValue - 50,
        LeftCount = int.MaxValue - 5,
        RightCount = int.MaxValue - 5,
    };

    public OdometryTests() => _odometry.Update(_senses);

    [Fact]
    public void Unequal_wheels_drive_an_arc()
    {
        for (int tick = 0; tick < 10; tick++) Step(100, 20, 30);

        // One radian on a radius of 0.25 m.
        Assert.Equal(1, _odometry.Heading, 1e-3);
        Assert.Equal(0.25 * Math.Sin(1), _odometry.X, 1e-3);
        Assert.Equal(0.25 * (1 - Math.Cos(1)), _odometry.Y, 1e-3);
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

        Assert.Equal(0.03, _odometry.X, 1e-4);
        Assert.Equal(0, _odometry.Heading);
    }

    private void Step(int stepMs, int left, int right)
    {
        _senses.TimeMs += stepMs;
        _senses.LeftCount += left;
        _senses.RightCount += right;
        _odometry.Update(_senses);
    }
}
