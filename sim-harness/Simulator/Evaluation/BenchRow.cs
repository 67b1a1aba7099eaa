using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Evaluation;

/// <summary>One scenario with one controller. Each Low and High bounds a 95% confidence interval.</summary>
/// <param name="CollisionRate">The fraction of trials with at least one collision.</param>
/// <param name="HiddenRate">The fraction of trials in which the target was hidden for half a second on end.</param>
/// <param name="Spells">How many occlusions had each length.</param>
/// <param name="Causes">How many failures had each cause.</param>
/// <param name="CollidedWith">How many trials had a collision with each kind of thing.</param>
internal sealed record BenchRow(
    string Scenario,
    string Controller,
    int Trials,
    double CaptureRate,
    double CaptureLow,
    double CaptureHigh,
    double MedianTimeS,
    double MedianTimeLowS,
    double MedianTimeHighS,
    double CollisionRate,
    double CollisionLow,
    double CollisionHigh,
    double MedianHiddenS,
    double HiddenRate,
    OcclusionCounts Spells,
    IReadOnlyDictionary<FailureCause, int> Causes,
    IReadOnlyDictionary<string, int> CollidedWith)
{
    public static BenchRow[] From(IEnumerable<Trial> trials) =>
    [
        .. trials.GroupBy(trial => (trial.Scenario, trial.Controller), trial => trial.Result)
            .Select(group => Of(group.Key.Controller, [.. group])),
    ];

    private static BenchRow Of(string controller, ChaseResult[] results)
    {
        var captures = IntervalEstimate.Proportion(results.Count(result => result.Captured), results.Length);
        var collisions = IntervalEstimate.Proportion(results.Count(result => result.Collisions > 0), results.Length);
        IntervalEstimate timeS = IntervalEstimate.Median(results.Select(result => result.TimeS));
        return new BenchRow(
            results[0].Scenario, controller, results.Length,
            captures.Value, captures.Low, captures.High,
            timeS.Value, timeS.Low, timeS.High,
            collisions.Value, collisions.Low, collisions.High,
            IntervalEstimate.Median(results.Select(result => result.HiddenS)).Value,
            IntervalEstimate.Proportion(results.Count(WasHidden), results.Length).Value,
            OcclusionCounts.Of([.. results.SelectMany(result => result.HiddenSpellsS)]),
            Counts(results.Select(result => result.Cause).OfType<FailureCause>()),
            Counts(results.SelectMany(result => result.CollidedWith.Distinct())));
    }

    private static bool WasHidden(ChaseResult result) =>
        result.HiddenSpellsS.Any(durationS => durationS >= OcclusionCounts.ShortestPassS);

    private static SortedDictionary<T, int> Counts<T>(IEnumerable<T> items) where T : notnull =>
        new(items.CountBy(item => item).ToDictionary());
}
