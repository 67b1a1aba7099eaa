using BioTrack.Core.Estimation.Target;

namespace BioTrack.Studies.Hap;

/// <summary>One of the paper's three trackers, with its settings.</summary>
/// <param name="Noise">
/// R, in multiples of the process noise, since only their ratio matters. Null for no filter.
/// </param>
/// <param name="DoubtBelow">th2. At 0 nothing is doubted, and the filter is an ordinary Kalman filter.</param>
/// <param name="DoubtGain">B, in multiples of R.</param>
internal sealed record FilterTuning(float? Noise, float DoubtBelow = 0, float DoubtGain = 1)
{
    public const float ProcessNoise = 1;

    /// <summary>The first rate is unknown, so its variance dwarfs a measurement's.</summary>
    private const float UnknownRate = 1000;

    public static FilterTuning MeanShiftAlone { get; } = new(Noise: null);

    /// <summary>The MS-KF trackers from which the best is chosen before each experiment.</summary>
    public static FilterTuning[] KalmanChoices { get; } =
        [.. new[] { 0.1f, 0.3f, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000 }.Select(noise => new FilterTuning(noise))];

    /// <summary>An ordinary filter's defence: a measurement this many sigmas from the prediction is dropped.</summary>
    public float GateSigmas { get; init; } = float.PositiveInfinity;

    /// <summary>Its other defence, Sinopoli's intermittent filter: a measurement with a lower λ is dropped.</summary>
    public float DropBelow { get; init; }

    public string Label => Noise is null ? "MS" : DoubtBelow == 0 ? "MS-KF" : "HAP";

    /// <summary>The HAP trackers with this R, over the range of the firmware's setting for B.</summary>
    public FilterTuning[] HapChoices(float th2) =>
        [.. new float[] { 1, 3, 10, 30, 100, 300, 1000 }.Select(
            gain => this with { DoubtBelow = th2, DoubtGain = gain })];

    public HapFilter NewFilter(float value, bool withRate = true)
    {
        var filter = new HapFilter { DoubtBelow = DoubtBelow, DoubtGain = DoubtGain };
        filter.Start(value, Noise ?? 0, withRate ? UnknownRate * (Noise ?? 0) : 0);
        return filter;
    }

    /// <summary>Moves a filter to the measurement, or for mean shift alone just keeps the measurement in it.</summary>
    public void Correct(HapFilter filter, float measured, float resemblance)
    {
        if (Noise is not float noise)
            filter.Value = measured;
        else if (resemblance >= DropBelow && IsInsideGate(filter, measured, noise))
            filter.Update(measured, noise, resemblance);
    }

    public override string ToString() => $"R = {Noise} Q, th2 = {DoubtBelow:0.00}, B = {DoubtGain} R";

    private bool IsInsideGate(HapFilter filter, float measured, float noise) =>
        Math.Abs(measured - filter.Value) <= GateSigmas * MathF.Sqrt(filter.Variance + noise);
}
