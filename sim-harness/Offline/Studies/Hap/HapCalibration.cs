namespace BioTrack.Studies.Hap;

/// <summary>
/// The paper's unsupervised calibration, which takes a drastic fall of λ for an occlusion. It needs no labels: a
/// tracker that regains the target has a higher mean λ than one that does not.
/// </summary>
internal static class HapCalibration
{
    /// <summary>
    /// How far the mean of the low λ must lie below that of the high for the fall to count as drastic.
    /// </summary>
    private const float LeastFall = 0.2f;

    /// <summary>Trackers whose mean λ is this near the best are as good as it.</summary>
    private const double Tie = 0.005;

    /// <summary>th2: Otsu's split of mean shift's λ into seen and hidden. Null where nothing was hidden.</summary>
    public static float? Threshold(IEnumerable<float> resemblances)
    {
        float[] sorted = [.. resemblances.Order()];
        (double total, double below, double best) = (sorted.Sum(value => (double)value), 0, 0);
        (double Low, double High) means = default;
        for (int count = 1; count < sorted.Length; count++)
        {
            below += sorted[count - 1];
            (double low, double high) = (below / count, (total - below) / (sorted.Length - count));
            double separation = (high - low) * (high - low) * count * (sorted.Length - count);
            if (separation > best) (best, means) = (separation, (low, high));
        }

        return means.High - means.Low < LeastFall ? null : (float)Math.Round((means.Low + means.High) / 2, 2);
    }

    /// <summary>Of the choices that keep λ highest, the middle one, which has most room for error either way.</summary>
    public static FilterTuning Best(FilterTuning[] choices, IReadOnlyList<List<float>[]> tracesOfEachClip)
    {
        double[] means = [.. choices.Select((_, i) => tracesOfEachClip.Average(traces => traces[i].Average()))];
        FilterTuning[] best = [.. choices.Where((_, i) => means[i] >= means.Max() - Tie)];
        return best[best.Length / 2];
    }

    public static ClaimRow ThresholdRow(float th2) =>
        new("th2, calibrated from a clip", "0.2 to 0.5", $"{th2:0.00}", th2 is >= 0.2f and <= 0.5f);

    public static LineChart Draw(Clip footage, FilterTuning hap)
    {
        FilterTuning[] tunings = [FilterTuning.MeanShiftAlone, hap with { DoubtBelow = 0 }, hap];
        List<float>[] traces = footage.Resemblances(tunings);
        double[] frames = [.. traces[0].Select((_, index) => index + 1.0)];
        return new LineChart(
            "hap-calibration", $"Resemblance through the clip: {hap}", "Frame", "Resemblance λ",
            [
                .. tunings.Zip(traces, (tuning, trace) =>
                    new Curve(tuning.Label, frames, [.. trace.Select(value => (double)value)])),
                new("th2", [1, frames[^1]], [hap.DoubtBelow, hap.DoubtBelow]) { IsReference = true },
            ]);
    }
}
