using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Studies.Attention;

/// <summary>James 2019's section 4: how long each tracker keeps a small target in view.</summary>
internal static class AttentionStudy
{
    /// <summary>Figure 2 carries the main claims, so it gets this many times the trials.</summary>
    private const int Emphasis = 3;

    /// <summary>For the two trackers that the paper gives none: the best for them among distractors.</summary>
    private const float BaselineThreshold = 0.003f;

    private const int CalibrationTrials = 16, CalibrationMs = 3000;

    public static IReadOnlyList<TrackerKind> AllTrackers { get; } = Enum.GetValues<TrackerKind>();
    public static IReadOnlyList<double> ForwardSpeeds { get; } = [1, 3, 6];
    public static IReadOnlyList<int> SaccadesMs { get; } = [0, 25, 50, 100];

    /// <summary>Those of figure 4.</summary>
    public static IReadOnlyList<TrackerKind> LenientTrackers { get; } =
        [TrackerKind.Grid, TrackerKind.Facilitation, TrackerKind.None];

    public static StudyResult Run(StudySettings settings) =>
        settings.Full ? Run(settings, trials: 48, lengthMs: 30_000) : Run(settings, trials: 8, lengthMs: 6_000);

    public static StudyResult Run(StudySettings settings, int trials, int lengthMs)
    {
        var backgrounds = Backgrounds.Load(settings);
        Scenery[] scenes = [.. backgrounds.Images.Select(Scenery.Of)];
        var random = new Random(settings.Seed);
        int[] Seeds(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next())];
        (int[] calibrationSeeds, int[] seeds) = (Seeds(CalibrationTrials), Seeds(Emphasis * trials));
        var trackers = new TrackerFactory(
            Timing.Paper, () => ObservationModel.Measure(scenes[0], Timing.Paper),
            model => ConvergedSpeeds(model, scenes, calibrationSeeds));

        (Condition Condition, int Trial)[] jobs =
            [.. Repeat(MainConditions(), seeds.Length).Union(Repeat(SaccadeConditions(), trials))];
        Outcome[] results = settings.RunAll(jobs, job => new PursuitTrial(
            job.Condition, scenes[job.Trial % scenes.Length],
            TrackerFor(job.Condition, trackers), seeds[job.Trial]).Run(lengthMs));
        ILookup<Condition, Outcome> outcomes =
            jobs.Zip(results).ToLookup(pair => pair.First.Condition, pair => pair.Second);

        return new StudyResult(
            [.. new AttentionClaims(outcomes).Rows()], [.. new AttentionFigures(outcomes, trackers).All()])
        {
            Backgrounds = backgrounds.Source,
            Notes =
            [
                $"{trials} trials of up to {lengthMs / 1000.0} s in each of {outcomes.Count} conditions; " +
                $"{seeds.Length} in those of figure 2A to C.",
                "Times are means until the target is lost. ± is the 95% interval of their difference on the same " +
                "trials, and a difference within it does not count.",
            ],
        };
    }

    private static ITargetTracker TrackerFor(Condition condition, TrackerFactory trackers) => trackers.Create(
        condition.Tracker, condition.Width, condition.Height,
        condition.Tracker is TrackerKind.ConstantGain or TrackerKind.None ? BaselineThreshold : null);

    private static IEnumerable<(Condition, int)> Repeat(IEnumerable<Condition> conditions, int trials) =>
        from condition in conditions from trial in Enumerable.Range(0, trials) select (condition, trial);

    private static IEnumerable<Condition> MainConditions() =>
        (from tracker in AllTrackers from speed in ForwardSpeeds.Prepend(0) select new Condition(tracker, speed))
        .Concat(ForwardSpeeds.Select(speed => new Condition(TrackerKind.Grid, speed) { Polarity = Polarity.Both }));

    private static IEnumerable<Condition> SaccadeConditions() =>
        from tracker in AllTrackers
        from speed in ForwardSpeeds
        from saccadeMs in SaccadesMs
        from condition in new Condition[]
        {
            new(tracker, speed, saccadeMs), new(tracker, speed, saccadeMs, Predictive: false),
            new(tracker, speed, saccadeMs, Lenient: true),
        }
        where !condition.Lenient || LenientTrackers.Contains(tracker) || saccadeMs == 0
        select condition;

    /// <summary>Stands for figure 1: the full tracker's mean weights at the end of some pursuits of its own.</summary>
    private static float[] ConvergedSpeeds(ObservationModel model, Scenery[] scenes, int[] seeds)
    {
        var condition = new Condition(TrackerKind.Grid, ForwardSpeeds[0]);
        float[] mean = SpeedWeights.Tabulate(_ => 0);
        foreach ((int trial, int seed) in seeds.Index())
        {
            var tracker = new GridTracker(condition.Width, condition.Height, Timing.Paper, model);
            new PursuitTrial(condition, scenes[trial % scenes.Length], tracker, seed).Run(CalibrationMs);
            for (int i = 0; i < mean.Length; i++) mean[i] += tracker.Speeds.Values[i] / seeds.Length;
        }

        return mean;
    }
}
