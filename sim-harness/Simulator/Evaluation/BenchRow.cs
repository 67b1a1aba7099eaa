using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>
/// One condition with one controller. Its properties are the keys of a row in `bench --json`. Each Low and High
/// bounds a 95% confidence interval.
/// </summary>
internal sealed class BenchRow
{
    private readonly Trial[] _trials;
    private readonly IntervalEstimate _captures, _timeS, _collisions;

    private BenchRow(Trial[] trials)
    {
        _trials = trials;
        _captures = Proportion(result => result.Captured);
        _timeS = IntervalEstimate.Median(Results.Select(result => result.TimeS));
        _collisions = Proportion(result => result.Collisions > 0);
        Tracking = new(TrackingMetric.All.Select(metric =>
            KeyValuePair.Create(metric.Key, metric.Estimate(trials.Select(trial => trial.Tracking)))));
    }

    public string Scenario => Condition.Scenario.Name;
    public string Controller => _trials[0].Controller;
    public OrderedDictionary<string, object> Sweep => Assignment.ToDictionary(Condition.Point);
    public int Trials => _trials.Length;
    public int Chain => Condition.ChainTrials;

    public double CaptureRate => _captures.Value;
    public double CaptureLow => _captures.Low;
    public double CaptureHigh => _captures.High;
    public double MedianTimeS => _timeS.Value;
    public double MedianTimeLowS => _timeS.Low;
    public double MedianTimeHighS => _timeS.High;

    /// <summary>The fraction of trials with at least one collision.</summary>
    public double CollisionRate => _collisions.Value;
    public double CollisionLow => _collisions.Low;
    public double CollisionHigh => _collisions.High;

    public double MedianHiddenS => IntervalEstimate.Median(Results.Select(result => result.HiddenS)).Value;

    /// <summary>The fraction of trials in which the target was hidden for half a second on end.</summary>
    public double HiddenRate =>
        Proportion(result => result.HiddenSpellsS.Any(durationS => durationS >= OcclusionCounts.ShortestPassS)).Value;

    public OcclusionCounts Spells => OcclusionCounts.Of([.. Results.SelectMany(result => result.HiddenSpellsS)]);

    /// <summary>How many failures had each cause.</summary>
    public SortedDictionary<FailureCause, int> Causes =>
        Counts(Results.Select(result => result.Cause).OfType<FailureCause>());

    /// <summary>How many trials had a collision with each kind of thing.</summary>
    public SortedDictionary<string, int> CollidedWith =>
        Counts(Results.SelectMany(result => result.CollidedWith.Distinct()));

    public int Losses => _trials.Sum(trial => trial.Tracking.Losses.Count);
    public int Reacquisitions => _trials.Sum(trial => trial.Tracking.Losses.Count(loss => loss.Reacquired));

    /// <summary>By the key of each <see cref="TrackingMetric"/>.</summary>
    public OrderedDictionary<string, IntervalEstimate?> Tracking { get; }

    public OrderedDictionary<string, int> Settings => Provenance.ChangedSettings(Controller, Condition.Scenario);

    internal Condition Condition => _trials[0].Condition;

    private IEnumerable<ChaseResult> Results => _trials.Select(trial => trial.Result);

    public static BenchRow[] From(IEnumerable<Trial> trials) =>
        [.. trials.GroupBy(trial => (trial.Condition, trial.Controller)).Select(group => new BenchRow([.. group]))];

    private static SortedDictionary<T, int> Counts<T>(IEnumerable<T> items) where T : notnull =>
        new(items.CountBy(item => item).ToDictionary());

    private IntervalEstimate Proportion(Func<ChaseResult, bool> holds) =>
        IntervalEstimate.Proportion(Results.Count(holds), Trials);
}
