namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Baum 2013's bimodal Kalman filter (HAP) on one quantity and its rate. A measurement that resembles the target has
/// its usual variance. One that does not has r(λ), which grows as λ falls, so the filter coasts through an occlusion.
/// </summary>
internal sealed class HapFilter
{
    /// <summary>Keeps r(λ) finite.</summary>
    private const float LeastResemblance = 0.001f;

    /// <summary>th2: below this resemblance the target is unidentified.</summary>
    public float DoubtBelow = 0.5f;

    /// <summary>B, in multiples of the usual variance.</summary>
    public float DoubtGain = 10;

    public float Value, Rate;
    public float Variance, Covariance, RateVariance;

    public void Start(float value, float variance, float rateVariance)
    {
        Value = value;
        Variance = variance;
        RateVariance = rateVariance;
        Rate = Covariance = 0;
    }

    /// <param name="drift">The variance that the rate gains in a second.</param>
    public void Predict(float seconds, float drift)
    {
        float gained = drift * seconds, carried = RateVariance * seconds;
        Value += Rate * seconds;
        Variance += seconds * ((2 * Covariance) + carried + (gained * seconds / 3));
        Covariance += carried + (gained * seconds / 2);
        RateVariance += gained;
    }

    /// <param name="variance">R, the usual variance of such a measurement. It must be above zero.</param>
    /// <param name="resemblance">λ, from 0 to 1.</param>
    public void Update(float measured, float variance, float resemblance)
    {
        float total = Variance + NoiseFor(variance, resemblance);
        float gain = Variance / total, rateGain = Covariance / total, innovation = measured - Value;
        Value += gain * innovation;
        Rate += rateGain * innovation;
        RateVariance -= rateGain * Covariance;
        Covariance *= 1 - gain;
        Variance *= 1 - gain;
    }

    /// <summary>R at or above th2. Below it, r(λ) = B(1/λ − 1), but never less than R.</summary>
    public float NoiseFor(float variance, float resemblance)
    {
        if (resemblance >= DoubtBelow) return variance;
        float factor = DoubtGain * ((1 / (resemblance > LeastResemblance ? resemblance : LeastResemblance)) - 1);
        return factor > 1 ? variance * factor : variance;
    }
}
