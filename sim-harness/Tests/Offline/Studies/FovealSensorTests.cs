using BioTrack.Studies.Fovea;

namespace BioTrack.Sim.Tests.Offline.Studies;

public class FovealSensorTests
{
    [Theory]
    [InlineData(FovealSensor.FoveaSlope, 0.188)]
    [InlineData(FovealSensor.PeripherySlope, 4.375)]
    public void The_bounds_solve_the_Riccati_equation(double slope, double variance) =>
        Assert.Equal(variance, TargetFilter.SteadyVariance(10, 1, slope), 0.001);

    [Theory]
    [InlineData(-3, -2.2)]
    [InlineData(0.5, 1)]
    [InlineData(11, 3)]
    public void The_sensor_follows_equation_5_and_inverts(double offset, double reading)
    {
        Assert.Equal(reading, FovealSensor.PiecewiseLinear.Map(offset), 1e-12);
        Assert.Equal(offset, FovealSensor.PiecewiseLinear.OffsetOf(reading), 1e-12);
    }

    [Fact]
    public void A_reading_past_the_asymptote_inverts_to_a_finite_offset() =>
        Assert.Equal(-Math.Sqrt(19), FovealSensor.Arctangent.OffsetOf(-50), 1e-12);

    [Theory]
    [InlineData((int)PreEstimation.HighGainLinear)]
    [InlineData((int)PreEstimation.HighGainExactInverse)]
    [InlineData((int)PreEstimation.StatisticalInverse)]
    [InlineData((int)PreEstimation.ImprovedStatisticalInverse)]
    public void On_an_all_fovea_sensor_a_simulated_run_meets_the_bound(int method)
    {
        var linear = FovealSensor.Linear(FovealSensor.FoveaSlope);

        double error = new FoveaTrial(linear, (PreEstimation)method, 10, Seed: 1).MeanSquareError(1, 20_000);

        Assert.Equal(0.188, error, 0.01);
    }

    [Fact]
    public void The_contour_is_the_largest_noise_within_the_error()
    {
        Assert.Equal(4, FoveaStudy.BearableNoise(noise => noise / 5 + 0.8 / noise), 0.05);
        Assert.Equal(1.5, FoveaStudy.BearableNoise(noise => noise is > 1 and < 1.5 ? 0.9 : 2), 0.05);
        Assert.Equal(double.NaN, FoveaStudy.BearableNoise(_ => 2));
    }
}
