using BioTrack.VideoTracking.SmallTargets.Selection;
using MathNet.Numerics.Statistics;
using static BioTrack.Studies.Attention.AttentionStudy;

namespace BioTrack.Studies.Attention;

/// <summary>The paper's figures 1 to 5, and the observation model.</summary>
internal sealed class AttentionFigures(
    ILookup<Treatment, Outcome> outcomes, ObservationModel model, float[] fixedSpeeds)
{
    private const string SpeedLabel = "Target speed (°/s)";

    public IEnumerable<IFigure> All() =>
    [
        Observations(), FixedSpeeds(),
        .. ForwardSpeeds.Prepend(0).Select(speed => Losses(new Treatment(default, speed))),
        Losses(new Treatment(default, ForwardSpeed: 3, Lenient: true)),
        .. ForwardSpeeds.SelectMany(speed => new[]
        {
            Saccades(new Treatment(default, speed, Predictive: false), [TrackerKind.Grid]),
            Saccades(new Treatment(default, speed), GridTrackers),
            Saccades(new Treatment(default, speed, Lenient: true), LenientTrackers),
        }),
        SpeedAtLoss(),
    ];

    private static string Name(Treatment scene) =>
        $"{scene.ForwardSpeed}mps{(scene.Lenient ? "-wide" : "")}{(scene.Predictive ? "" : "-plain")}";

    private static string Title(Treatment scene) =>
        $"{(scene.ForwardSpeed == 0 ? "No distractors" : $"Distractors at {scene.ForwardSpeed} m/s")}, " +
        $"{scene.Width}° view, {(scene.Predictive ? "predictive" : "plain")} turns";

    private LineChart Observations()
    {
        int[] bins = [1, 2, 5, 10];
        return new LineChart(
            "attention-observation-model", "The measured observation model", SpeedLabel, "Fraction of responses",
            [.. bins.Select(bin => new Curve(
                $"above {bin * ObservationModel.BinWidth:0.00}", ObservationModel.Speeds,
                [.. model.Histograms.Select(fractions => fractions.Skip(bin).Sum())]))]);
    }

    private LineChart FixedSpeeds() => new(
        "attention-speed-weights", "The speed weights that the grid tracker converges to", SpeedLabel, "Weight",
        [
            new("fixed-speed", [.. Enumerable.Range(0, SpeedWeights.Count).Select(i => i * SpeedWeights.Interval)],
                [.. fixedSpeeds.Take(SpeedWeights.Count).Select(weight => (double)weight)]),
        ]);

    private LineChart Losses(Treatment scene)
    {
        const int Points = 300;
        double longest = AllTrackers.Max(tracker => outcomes[scene with { Tracker = tracker }].Max(end => end.Seconds));
        double[] times = MathNet.Numerics.Generate.LinearSpaced(Points, 0, longest);
        return new LineChart(
            $"attention-losses-{Name(scene)}", Title(scene), "Time (s)", "Fraction of trials lost",
            [.. AllTrackers.Select(tracker => new Curve(tracker.Label(), times, [.. times.Select(time =>
                outcomes[scene with { Tracker = tracker }]
                    .Average(end => end.Lost && end.Seconds <= time ? 1 : 0))]))]);
    }

    private LineChart Saccades(Treatment scene, IReadOnlyList<TrackerKind> shown) => new(
        $"attention-saccades-{Name(scene)}", Title(scene), "Saccade (ms)", "Time to loss (s): median and quartiles",
        [.. shown.Select((tracker, index) =>
        {
            double[][] times = [.. SaccadesMs.Select(ms =>
                outcomes[scene with { Tracker = tracker, SaccadeMs = ms }].Select(end => end.Seconds).ToArray())];

            // Set a little apart, so that the bars do not hide each other.
            double[] places = [.. SaccadesMs.Select(ms => ms + index - (shown.Count - 1) / 2.0)];
            return new Curve(tracker.Label(), places, [.. times.Select(Statistics.Median)])
            {
                ErrorBars = [.. times.Select(all => (all.LowerQuartile(), all.UpperQuartile()))],
            };
        })]);

    private LineChart SpeedAtLoss() => new(
        "attention-speed-at-loss", "Losses with the target over 80°/s", "Forward speed (m/s)", "Fraction of losses",
        [.. AllTrackers.Select(tracker => new Curve(
            tracker.Label(), ForwardSpeeds,
            [.. ForwardSpeeds.Select(speed => Outcome.FastFraction(outcomes[new Treatment(tracker, speed)]))]))]);
}
