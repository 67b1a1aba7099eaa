using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;
using static BioTrack.Studies.Attention.AttentionStudy;
using static BioTrack.VideoTracking.SmallTargets.Selection.TrackerKind;

namespace BioTrack.Studies.Attention;

/// <summary>The paper's findings, each tested on paired trials. Its text gives orderings, but no values.</summary>
internal sealed class AttentionClaims(ILookup<Treatment, Outcome> outcomes)
{
    private static readonly TrackerKind[] Rivals = [TrackerKind.Facilitation, TrackerKind.ConstantGain, None];

    public IEnumerable<ClaimRow> Rows() => [.. Distractors(), .. Saccades(), .. Failures()];

    /// <summary>
    /// The authors tuned the grid trackers but not this baseline, so the main result is checked again.
    /// </summary>
    public IEnumerable<string> AgainstTunedBaseline()
    {
        Treatment[] tuned = [.. Of(TrackerKind.ConstantGain, ForwardSpeeds).Select(one => one with { IsTuned = true })];
        return GridTrackers.Select(tracker => $"Among distractors, {tracker.Label()} and constant-gain at its best " +
            $"threshold: {Longer("", "", Of(tracker, ForwardSpeeds), tuned).Measured}.");
    }

    private static Treatment[] Of(
        TrackerKind tracker, IEnumerable<double> speeds, int[]? saccadesMs = null, bool predictive = true,
        bool lenient = false) =>
        [.. from speed in speeds
            from saccadeMs in saccadesMs ?? [0]
            select new Treatment(tracker, speed, saccadeMs, predictive, lenient)];

    private IEnumerable<ClaimRow> Distractors()
    {
        int hurt = AllTrackers.Count(tracker => Compare(Of(tracker, [0]), Of(tracker, [6])).Difference.IsClear);
        yield return new(
            "Distractors at 6 m/s shorten every tracker's pursuit", "figure 2",
            $"{hurt} of {AllTrackers.Count} trackers", hurt == AllTrackers.Count);

        TrackerKind rival = Rivals.MaxBy(tracker => Of(tracker, ForwardSpeeds).SelectMany(Times).Average());
        foreach (TrackerKind tracker in new[] { Grid, FixedSpeed })
        {
            yield return Longer(
                $"Among distractors, {tracker.Label()} beats the best other ({rival.Label()})", "figure 2",
                Of(tracker, ForwardSpeeds), Of(rival, ForwardSpeeds));
        }

        yield return Longer(
            "At 1 and 3 m/s, fixed-speed beats grid", "figure 2A, B", Of(FixedSpeed, [1, 3]), Of(Grid, [1, 3]));
        yield return Longer(
            "The same with plain turns", "figure 2A, B",
            Of(FixedSpeed, [1, 3], predictive: false), Of(Grid, [1, 3], predictive: false));
        yield return Longer("At 6 m/s, grid beats fixed-speed", "figure 2C", Of(Grid, [6]), Of(FixedSpeed, [6]));
        yield return Longer(
            "At 1 m/s, facilitation beats constant-gain", "figure 2A",
            Of(TrackerKind.Facilitation, [1]), Of(TrackerKind.ConstantGain, [1]));
        yield return Evaluate(
            "At 3 and 6 m/s, facilitation is no better than no tracker", "figure 2B, C",
            Of(TrackerKind.Facilitation, [3, 6]), Of(None, [3, 6]), difference => !difference.IsClear);
        Treatment[] dark = [.. PolarityTrackers.SelectMany(tracker => Of(tracker, ForwardSpeeds))];
        yield return Alike(
            "Detecting dark targets only, or both kinds", "little difference", dark,
            [.. dark.Select(treatment => treatment with { Polarity = Polarity.Both })]);
    }

    private IEnumerable<ClaimRow> Saccades()
    {
        Treatment[] Turns(bool predictive, params int[] saccadesMs) => Of(Grid, ForwardSpeeds, saccadesMs, predictive);
        yield return Longer("Instant turns beat saccades of 100 ms", "figure 3", Turns(true, 0), Turns(true, 100));
        yield return Longer(
            "At 25 and 50 ms, predictive turns beat plain ones", "figure 3A, B",
            Turns(true, 25, 50), Turns(false, 25, 50));
        yield return Longer(
            "At 100 ms, plain turns beat predictive ones", "figure 3A, B", Turns(false, 100), Turns(true, 100));
        yield return Alike("Plain turns of 50 and of 100 ms", "similar", Turns(false, 50), Turns(false, 100));
        yield return Longer(
            "At 25 ms and 3 m/s, fixed-speed beats grid", "figure 3B, C",
            Of(FixedSpeed, [3], [25]), Of(Grid, [3], [25]));
        yield return Longer(
            "Wide view, 1 m/s, instant turns: grid beats facilitation", "figure 4",
            Of(Grid, [1], lenient: true), Of(TrackerKind.Facilitation, [1], lenient: true));
        yield return Longer(
            "Wide view, 3 m/s, 50 and 100 ms: facilitation beats grid", "figure 4",
            Of(TrackerKind.Facilitation, [3], [50, 100], lenient: true), Of(Grid, [3], [50, 100], lenient: true));
    }

    private IEnumerable<ClaimRow> Failures()
    {
        double FastFraction(TrackerKind tracker, double speed) => Outcome.FastFraction(outcomes[new(tracker, speed)]);
        static ClaimRow Most(string claim, IEnumerable<double> fractions) => new(
            claim, "most, for each tracker", $"{fractions.Min():0%} to {fractions.Max():0%}", fractions.Min() > 0.5);

        TrackerKind[] named = [Grid, FixedSpeed, TrackerKind.Facilitation];
        yield return Most("At 1 m/s, losses with the target under 80°/s", named.Select(t => 1 - FastFraction(t, 1)));
        yield return Most("At 6 m/s, losses with the target over 80°/s", AllTrackers.Select(t => FastFraction(t, 6)));
    }

    private ClaimRow Longer(string claim, string paper, Treatment[] first, Treatment[] second) =>
        Evaluate(claim, paper, first, second, difference => difference.IsClear);

    private ClaimRow Alike(string claim, string paper, Treatment[] first, Treatment[] second) =>
        Evaluate(claim, paper, first, second, difference => Math.Abs(difference.Mean) <= difference.Margin);

    private ClaimRow Evaluate(
        string claim, string paper, Treatment[] first, Treatment[] second, Func<PairedDifference, bool> holds)
    {
        (double seconds, PairedDifference difference) = Compare(first, second);
        return new(
            claim, paper, $"{seconds:0.00} s against {seconds - difference.Mean:0.00} s (± {difference.Margin:0.00})",
            holds(difference));
    }

    // A trial's times in several conditions share a path, so they are averaged first and count once.
    private (double FirstSeconds, PairedDifference Difference) Compare(Treatment[] first, Treatment[] second)
    {
        int trials = first.Concat(second).Min(treatment => outcomes[treatment].Count());
        double[] Means(Treatment[] conditions) =>
            [.. Enumerable.Range(0, trials)
                .Select(i => conditions.Average(treatment => Times(treatment).ElementAt(i)))];
        return (Means(first).Average(), PairedDifference.Of(Means(first), Means(second)));
    }

    private IEnumerable<double> Times(Treatment treatment) => outcomes[treatment].Select(outcome => outcome.Seconds);
}
