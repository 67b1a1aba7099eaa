using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>Two or more pairs of trials on the same seeds. Each difference is the first's less the second's.</summary>
internal sealed class TrialPairs(IEnumerable<(Trial First, Trial Second)> pairs)
{
    private readonly (Trial First, Trial Second)[] _pairs = [.. pairs];

    public int Count => _pairs.Length;

    public TrialPairs Swapped => new(_pairs.Select(pair => (pair.Second, pair.First)));

    public IntervalEstimate CaptureRate => Proportions(result => result.Captured);

    public IntervalEstimate CollisionRate => Proportions(result => result.Collisions > 0);

    public IntervalEstimate MeanTimeS =>
        ClusteredMean.Of(_pairs.Select(pair => pair.First.Result.TimeS - pair.Second.Result.TimeS)).Interval!;

    public IntervalEstimate MedianTimeRatio => IntervalEstimate.PairedMedianRatio(
        [.. _pairs.Select(pair => (pair.First.Result.TimeS, pair.Second.Result.TimeS))]);

    /// <summary>Null where either side has too few samples.</summary>
    public IntervalEstimate? Tracking(TrackingMetric metric) =>
        (metric.Mean(_pairs.Select(pair => pair.First.Tracking))
            - metric.Mean(_pairs.Select(pair => pair.Second.Tracking))).Interval;

    private IntervalEstimate Proportions(Func<ChaseResult, bool> holds) => IntervalEstimate.PairedProportions(
        _pairs.Count(pair => holds(pair.First.Result) && !holds(pair.Second.Result)),
        _pairs.Count(pair => holds(pair.Second.Result) && !holds(pair.First.Result)),
        Count);
}
