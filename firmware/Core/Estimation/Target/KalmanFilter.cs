namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// An ordinary Kalman filter on one quantity and its rate. Another estimator derives from it, and is listed in
/// <see cref="TargetFilters"/>.
/// </summary>
internal class KalmanFilter
{
    /// <summary>The state and its covariance. Its owner may re-express the state, as from a new viewpoint.</summary>
    public float Value, Rate, Variance, Covariance, RateVariance;

    /// <summary>Takes whatever settings it needs. It is called after each change of any.</summary>
    public virtual void Configure(int[] settings)
    {
    }

    public virtual void Start(float value, float variance, float rateVariance)
    {
        Value = value;
        Variance = variance;
        RateVariance = rateVariance;
        Rate = Covariance = 0;
    }

    /// <param name="processNoise">Q: the variance that the rate gains in a second.</param>
    public virtual void Predict(float seconds, float processNoise)
    {
        float gained = processNoise * seconds, carried = RateVariance * seconds;
        Value += Rate * seconds;
        Variance += seconds * ((2 * Covariance) + carried + (gained * seconds / 3));
        Covariance += carried + (gained * seconds / 2);
        RateVariance += gained;
    }

    /// <param name="variance">R, the usual variance of such a measurement. It must be above zero.</param>
    /// <param name="resemblance">λ, from 0 to 1. An ordinary filter takes no notice of it.</param>
    public virtual void Update(float measured, float variance, float resemblance)
    {
        float total = Variance + variance;
        float gain = Variance / total, rateGain = Covariance / total, innovation = measured - Value;
        Value += gain * innovation;
        Rate += rateGain * innovation;
        RateVariance -= rateGain * Covariance;
        Covariance *= 1 - gain;
        Variance *= 1 - gain;
    }
}
