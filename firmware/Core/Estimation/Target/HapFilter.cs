using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Baum 2013's hybrid filter for active pursuit (HAP). A measurement that resembles the target has its usual variance.
/// One that does not has r(λ), which grows as λ falls, so the filter coasts through an occlusion.
/// </summary>
internal sealed class HapFilter : KalmanFilter
{
    /// <summary>Keeps r(λ) finite.</summary>
    private const float LeastResemblance = 0.001f;

    /// <summary>th2: below this resemblance the target is unidentified.</summary>
    public float DoubtBelow = 0.5f;

    /// <summary>B, in multiples of the usual variance.</summary>
    public float DoubtGain = 10;

    public override void Configure(int[] settings)
    {
        DoubtBelow = settings[Setting.DoubtBelowPercent] * 0.01f;
        DoubtGain = settings[Setting.DoubtGain];
    }

    public override void Update(float measured, float variance, float resemblance) =>
        base.Update(measured, NoiseFor(variance, resemblance), resemblance);

    /// <summary>R at or above th2. Below it, r(λ) = B(1/λ − 1), but never less than R.</summary>
    public float NoiseFor(float variance, float resemblance)
    {
        if (resemblance >= DoubtBelow) return variance;
        float factor = DoubtGain * ((1 / (resemblance > LeastResemblance ? resemblance : LeastResemblance)) - 1);
        return factor > 1 ? variance * factor : variance;
    }
}
