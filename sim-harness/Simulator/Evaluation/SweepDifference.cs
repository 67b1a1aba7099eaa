using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>One point of a sweep less its first point, seed by seed. Its properties are JSON keys.</summary>
internal sealed class SweepDifference
{
    private SweepDifference(string? scenario, (Trial Swept, Trial First)[] trials)
    {
        var pairs = new TrialPairs(trials);
        (Scenario, Controller, Trials) = (scenario, trials[0].Swept.Controller, pairs.Count);
        Label = trials[0].Swept.Condition.Label;
        Sweep = Assignment.ToDictionary(trials[0].Swept.Condition.Point);
        Against = Assignment.ToDictionary(trials[0].First.Condition.Point);
        (CaptureRate, CollisionRate) = (pairs.CaptureRate, pairs.CollisionRate);
        (MeanTimeS, MedianTimeRatio) = (pairs.MeanTimeS, pairs.MedianTimeRatio);
        Tracking = new(TrackingMetric.All.Select(metric => KeyValuePair.Create(metric.Key, pairs.Tracking(metric))));
    }

    /// <summary>Null for all the scenarios pooled.</summary>
    public string? Scenario { get; }

    public string Controller { get; }
    public OrderedDictionary<string, object> Sweep { get; }
    public OrderedDictionary<string, object> Against { get; }
    public int Trials { get; }
    public IntervalEstimate CaptureRate { get; }
    public IntervalEstimate CollisionRate { get; }
    public IntervalEstimate MeanTimeS { get; }

    /// <summary>A quotient, where the others are differences.</summary>
    public IntervalEstimate MedianTimeRatio { get; }

    /// <summary>By the key of each <see cref="TrackingMetric"/>.</summary>
    public OrderedDictionary<string, IntervalEstimate?> Tracking { get; }

    internal string Label { get; }

    /// <summary>One for each scenario, controller and later point; then all the scenarios pooled.</summary>
    public static SweepDifference[] From(Trial[] trials)
    {
        string firstLabel = trials[0].Condition.Label;
        ILookup<bool, Trial> isFirst = trials.ToLookup(trial => trial.Condition.Label == firstLabel);
        (Trial Swept, Trial First)[] pairs = [.. isFirst[false].Join(isFirst[true], Key, Key, ValueTuple.Create)];
        bool pools = trials.Any(trial => trial.Scenario.Name != trials[0].Scenario.Name);
        return [.. Grouped(pairs, trial => trial.Scenario.Name), .. Grouped(pools ? pairs : [], _ => null)];
    }

    private static (string, string, int) Key(Trial trial) => (trial.Scenario.Name, trial.Controller, trial.Result.Seed);

    private static IEnumerable<SweepDifference> Grouped(
        (Trial Swept, Trial First)[] pairs, Func<Trial, string?> scenario) =>
        from pair in pairs
        group pair by (Scenario: scenario(pair.Swept), pair.Swept.Controller, pair.Swept.Condition.Label) into same
        where same.Count() > 1
        select new SweepDifference(same.Key.Scenario, [.. same]);
}
