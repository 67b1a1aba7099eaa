using BioTrack.Core.Estimation.Target;

namespace BioTrack.Firmware.Tests.Estimation;

/// <summary>
/// Expected values are worked out from equations 7 and 12 to 16 of Baum 2013, and its r(λ) = B(1/λ − 1).
/// </summary>
public class HapFilterTests
{
    private const float Close = 1e-4f;

    private readonly HapFilter _filter = new() { DoubtBelow = 0.5f, DoubtGain = 10 };

    [Theory]
    [InlineData(1, 2)]
    [InlineData(0.5f, 2)] // Only a resemblance below th2 is unidentified.
    [InlineData(0.4f, 30)] // The paper's B is 10 R = 20, and 20 (1/0.4 − 1) = 30.
    [InlineData(0.2f, 80)] // 20 (5 − 1)
    [InlineData(0.1f, 180)] // 20 (10 − 1)
    public void The_measurement_variance_is_bimodal(float resemblance, float variance) =>
        Assert.Equal(variance, _filter.NoiseFor(2, resemblance), 1e-3f);

    [Fact]
    public void Doubt_is_bounded_at_both_ends()
    {
        _filter.DoubtBelow = 1;

        Assert.Equal(2, _filter.NoiseFor(2, 0.95f)); // 20 (1/0.95 − 1) = 1.05 would be below R.
        Assert.Equal(19_980, _filter.NoiseFor(2, 0), 0.1f); // λ is held to 0.001: 20 × 999.
    }

    [Theory]
    [InlineData(0.9f, 7, 1.5f)] // T = 1/(6 + 2): 1 + 6 × 8/8, and 6 − 36/8.
    [InlineData(0.4f, 2.33333f, 5)] // T = 1/(6 + 30): 1 + 6 × 8/36, and 6 − 36/36.
    public void A_correction_follows_equations_14_to_16(float resemblance, float value, float variance)
    {
        _filter.Start(1, variance: 6, rateVariance: 0);

        _filter.Update(9, 2, resemblance);

        Assert.Equal(value, _filter.Value, Close);
        Assert.Equal(variance, _filter.Variance, Close);
    }

    [Fact]
    public void A_prediction_is_equations_12_and_13_with_a_matrix_for_a()
    {
        (_filter.Value, _filter.Rate) = (1, 3);
        (_filter.Variance, _filter.Covariance, _filter.RateVariance) = (4, 1, 2);

        _filter.Predict(seconds: 2, processNoise: 3);

        // a = [1 2; 0 1], so a P aᵀ = [16 5; 5 2]. Q = 3 [2³/3 2²/2; 2²/2 2] = [8 6; 6 6].
        AssertState(value: 7, rate: 3, variance: 24, covariance: 11, rateVariance: 8);
    }

    [Fact]
    public void A_correction_reaches_the_rate_through_the_covariance()
    {
        (_filter.Value, _filter.Rate) = (7, 3);
        (_filter.Variance, _filter.Covariance, _filter.RateVariance) = (24, 11, 8);

        _filter.Update(17, variance: 0.4f, resemblance: 0.2f);

        // r = 4 (5 − 1) = 16 and T = 1/40, so the gains are 0.6 and 0.275 on a surprise of 10.
        AssertState(value: 13, rate: 5.75f, variance: 9.6f, covariance: 4.4f, rateVariance: 4.975f);
    }

    [Fact]
    public void With_no_process_noise_it_is_the_mean_weighted_by_inverse_variance()
    {
        _filter.Start(10, variance: 2, rateVariance: 0);
        foreach ((float measured, float resemblance) in new[] { (14f, 0.8f), (100f, 0.2f), (12f, 0.6f) })
        {
            _filter.Predict(1, processNoise: 0);
            _filter.Update(measured, 2, resemblance);
        }

        // (10/2 + 14/2 + 100/80 + 12/2) / (3/2 + 1/80) = 19.25 / 1.5125
        Assert.Equal(12.72727f, _filter.Value, Close);
        Assert.Equal(1 / 1.5125f, _filter.Variance, Close);
    }

    [Theory]
    [InlineData(0.5f, 57, 60)]
    [InlineData(0, 38, 45)] // With th2 = 0 it is an ordinary Kalman filter.
    public void Only_doubt_carries_it_past_a_measurement_stuck_on_the_occluder(float th2, float least, float most)
    {
        _filter.DoubtBelow = th2;
        _filter.Start(0, variance: 1, rateVariance: 100);
        for (int frame = 1; frame <= 30; frame++)
        {
            _filter.Predict(1, processNoise: 0.01f);
            _filter.Update(2 * Math.Min(frame, 20), 1, resemblance: frame <= 20 ? 1 : 0.01f);
        }

        Assert.InRange(_filter.Value, least, most);
    }

    [Fact]
    public void The_covariance_stays_positive_definite_whatever_is_measured()
    {
        var random = new Random(1);
        _filter.Start(0, variance: 1, rateVariance: 100);
        for (int frame = 0; frame < 10_000; frame++)
        {
            _filter.Predict(0.1f, processNoise: 5);
            _filter.Update(random.Next(-100, 100), 1, MathF.Pow(random.NextSingle(), 8));

            Assert.True(_filter.Variance > 0);
            Assert.True(_filter.Variance * _filter.RateVariance > _filter.Covariance * _filter.Covariance);
        }
    }

    private void AssertState(float value, float rate, float variance, float covariance, float rateVariance) =>
        Assert.Equal(
            [value, rate, variance, covariance, rateVariance],
            [_filter.Value, _filter.Rate, _filter.Variance, _filter.Covariance, _filter.RateVariance],
            (float expected, float actual) => Math.Abs(expected - actual) < Close);
}
