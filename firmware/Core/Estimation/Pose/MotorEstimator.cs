using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>
/// Runs a model of one motor beside the real one, and learns its gain and dead band from the difference. An error at
/// low speed is put down to the dead band, and one at high speed to the gain.
/// </summary>
internal sealed class MotorEstimator(int[] settings, MotorModel model)
{
    /// <summary>Half of an error is learned in this time.</summary>
    private const float LearningS = 0.3f;

    private const float LeastGain = 0.5f, MostGain = 1.7f;

    /// <summary>How far the dead band may lie above its setting.</summary>
    private const float MostExtraDeadBand = 250;

    /// <summary>Slower than this, friction hides the motor's gain and a stall alike.</summary>
    private const float LeastTellingMps = 0.04f;

    /// <summary>A wheel with less than this fraction of its expected speed hardly turns.</summary>
    private const float StalledFraction = 0.3f;

    /// <summary>Below this fraction of full speed, a wheel that hardly turns may only have a wider dead band.</summary>
    private const float DeadBandFraction = 0.4f;

    /// <summary>
    /// While the speed changes by more than this fraction in a tick, an error is more likely one of lag.
    /// </summary>
    private const float SteadyFraction = 0.3f;

    private readonly int[] _settings = settings;
    private readonly MotorModel _model = model;
    private int _newestDuty, _previousDuty, _oldestDuty;
    private float _modelMps, _residualMps, _changeMps;

    /// <summary>The model's speed at the end of the tick, corrected by what the encoder showed.</summary>
    public float SpeedMps => _modelMps + _residualMps;

    /// <summary>
    /// Negative where the wheel lags behind the model. Over <see cref="ChangeSquared"/>, it is a time.
    /// </summary>
    public float LeadOverModel => _residualMps * _changeMps;

    public float ChangeSquared => _changeMps * _changeMps;

    public void Reset() => _modelMps = _residualMps = _changeMps = _newestDuty = _previousDuty = _oldestDuty = 0;

    /// <summary>
    /// Takes in one tick. Returns 1 if the wheel is stalled, -1 if it turns as it should, or 0 if unclear.
    /// </summary>
    /// <param name="duty">What the tick before ordered.</param>
    public int Update(int duty, StepResponse response, float measuredMps, float seconds)
    {
        _oldestDuty = _previousDuty;
        _previousDuty = _newestDuty;
        _newestDuty = duty;

        // Each order is a step from the one before it, and the lag's responses to the steps add up.
        float oldest = SteadyMps(_oldestDuty), previous = SteadyMps(_previousDuty), left = _modelMps - oldest;
        float first = previous - oldest, second = SteadyMps(duty) - previous, startMps = _modelMps;
        float meanMps =
            oldest + (left * response.DecayMean) + (first * response.FirstMean) + (second * response.SecondMean);
        _modelMps = oldest + (left * response.DecayEnd) + (first * response.FirstEnd) + (second * response.SecondEnd);
        _changeMps = _modelMps - startMps;
        _residualMps = measuredMps - meanMps;
        return meanMps is < LeastTellingMps and > -LeastTellingMps ? 0 : Learn(meanMps, measuredMps / meanMps, seconds);
    }

    /// <summary>How far the tread will still run if zero is ordered now.</summary>
    public float CoastM(StepResponse response, float lagS) => (SpeedMps * lagS)
        + (SteadyMps(_previousDuty) * response.PreviousPendingS) + (SteadyMps(_newestDuty) * response.NewestPendingS);

    private float SteadyMps(int duty)
    {
        MotorModel model = _model;
        float above = (duty < 0 ? -duty : duty) - model.DeadBandPermille;
        if (above <= 0) return 0;
        above *= model.Gain * _settings[Setting.FullSpeedMmps] * 0.001f / (1000 - model.DeadBandPermille);
        return duty < 0 ? -above : above;
    }

    private int Learn(float expectedMps, float ratio, float seconds)
    {
        MotorModel model = _model;
        float fullMps = model.Gain * _settings[Setting.FullSpeedMmps] * 0.001f;
        float high = Scalar.Min(Scalar.Abs(expectedMps) / fullMps, 1), low = 1 - high;
        float mostDeadBand = _settings[Setting.DeadBandPermille] + MostExtraDeadBand;
        bool steady = Scalar.Abs(_changeMps / expectedMps) < SteadyFraction, turns = ratio >= StalledFraction;
        if (!turns && (high > DeadBandFraction || model.DeadBandPermille >= mostDeadBand)) return 1;
        if (!steady) return turns ? -1 : 0;

        // Normalised least mean squares on the error as a fraction of full speed.
        float step = Scalar.Min(ratio - 1, 1) * high * seconds / (LearningS + seconds) / ((high * high) + (low * low));
        model.Gain = Scalar.Clamp(model.Gain * (1 + (step * high)), LeastGain, MostGain);
        model.DeadBandPermille = Scalar.Clamp(
            model.DeadBandPermille - (step * low * (1000 - model.DeadBandPermille)), 0, mostDeadBand);
        return turns ? -1 : 0;
    }
}
