using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Scoring;

/// <summary>The one list of tracking figures. Each is a key of a row and of a difference, and a CSV column.</summary>
/// <param name="Most">The largest value that it can take. None is below zero.</param>
internal sealed record TrackingMetric(string Key, Func<TrackingScore, SampleSum> Samples, double Most = double.MaxValue)
{
    public static TrackingMetric BearingSeen { get; } =
        new("bearing_error_seen_deg", score => score.BearingErrorSeenDeg);

    public static TrackingMetric BearingHidden { get; } =
        new("bearing_error_hidden_deg", score => score.BearingErrorHiddenDeg);

    public static TrackingMetric RangeSeen { get; } = new("range_error_seen_m", score => score.RangeErrorSeenM);

    public static TrackingMetric RangeHidden { get; } = new("range_error_hidden_m", score => score.RangeErrorHiddenM);

    public static TrackingMetric Consistency { get; } = new("consistency", score => score.Consistency, Most: 1);

    public static TrackingMetric Reacquisition { get; } = new("reacquisition_s", score => score.ReacquisitionS);

    public static IReadOnlyList<TrackingMetric> All { get; } =
        [BearingSeen, BearingHidden, RangeSeen, RangeHidden, Consistency, Reacquisition];

    public ClusteredMean Mean(IEnumerable<TrackingScore> scores) => ClusteredMean.Of(scores.Select(Samples));

    public IntervalEstimate? Estimate(IEnumerable<TrackingScore> scores) => Mean(scores).Interval?.Within(0, Most);
}
