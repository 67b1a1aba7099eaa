namespace BioTrack.Simulator.Baselines;

/// <summary>An ordinary Kalman filter on an angle and its rate, in radians and seconds, with constant noises.</summary>
internal sealed class BearingFilter(float angle)
{
    private const float MeasurementVariance = 0.02f * 0.02f, FirstRateVariance = 0.3f * 0.3f;
    private const float AccelerationVariance = 0.5f;

    private float _angleVariance = MeasurementVariance, _covariance, _rateVariance = FirstRateVariance;

    public float Angle { get; private set; } = angle;
    public float Rate { get; private set; }

    public void Predict(float stepS)
    {
        float rateNoise = AccelerationVariance * stepS * stepS;
        Angle += Rate * stepS;
        _angleVariance += stepS * ((2 * _covariance) + (stepS * (_rateVariance + (rateNoise / 4))));
        _covariance += stepS * (_rateVariance + (rateNoise / 2));
        _rateVariance += rateNoise;
    }

    public void Correct(float measured)
    {
        float total = _angleVariance + MeasurementVariance, innovation = measured - Angle;
        float angleGain = _angleVariance / total, rateGain = _covariance / total;
        Angle += angleGain * innovation;
        Rate += rateGain * innovation;
        _rateVariance -= rateGain * _covariance;
        _covariance *= 1 - angleGain;
        _angleVariance *= 1 - angleGain;
    }
}
