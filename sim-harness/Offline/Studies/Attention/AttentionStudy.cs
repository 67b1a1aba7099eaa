using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Studies.Attention;

/// <summary>James 2019's section 4: how long each tracker keeps a small target in view.</summary>
internal static class AttentionStudy
{
    /// <summary>Figure 2 carries the main claims, so it gets this many times the trials.</summary>
    private const int Emphasis = 3;

    /// <summary>The best of five thresholds from 0.0013, which the authors ran, to 0.1.</summary>
    private const float TunedConstantGainThreshold = 0.03f;

    /// <summary>The authors ran a wider field than equation 23's.</summary>
    private const double ConstantGainHalfWidthPixels = 8;

    /// <summary>The authors' blur kernel ends here, so their eye is much sharper than a whole Gaussian's.</summary>
    private const double BlurSigmas = 1.19;

    private const int CalibrationTrials = 16, MostCalibrationMs = 10_000;

    public static IReadOnlyList<TrackerKind> AllTrackers { get; } = Enum.GetValues<TrackerKind>();
    public static IReadOnlyList<double> ForwardSpeeds { get; } = [1, 3, 6];
    public static IReadOnlyList<int> SaccadesMs { get; } = [0, 25, 50, 100];

    /// <summary>Those of figure 3.</summary>
    public static IReadOnlyList<TrackerKind> GridTrackers { get; } = [TrackerKind.Grid, TrackerKind.FixedSpeed];

    /// <summary>Those of figure 4.</summary>
    public static IReadOnlyList<TrackerKind> LenientTrackers { get; } =
        [TrackerKind.Grid, TrackerKind.Facilitation, TrackerKind.None];

    /// <summary>
    /// The authors compared the two kinds of detector under these, and never under the grid trackers.
    /// </summary>
    public static IReadOnlyList<TrackerKind> PolarityTrackers { get; } =
        [TrackerKind.Facilitation, TrackerKind.ConstantGain, TrackerKind.None];

    public static StudyResult Run(StudySettings settings) =>
        settings.Full ? Run(settings, trials: 48, lengthMs: 30_000) : Run(settings, trials: 8, lengthMs: 6_000);

    public static StudyResult Run(StudySettings settings, int trials, int lengthMs)
    {
        var backgrounds = Backgrounds.Load(settings);
        Scenery[] scenes = [.. backgrounds.Images.Select(image => Scenery.Of(image, BlurSigmas))];
        var random = new Random(settings.Seed);
        int[] Seeds(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next())];
        (int[] calibrationSeeds, int[] seeds) = (Seeds(CalibrationTrials), Seeds(Emphasis * trials));
        var model = ObservationModel.Measure(scenes[0], Timing.Paper);
        float[] fixedSpeeds = ConvergedSpeeds(model, scenes, calibrationSeeds, Math.Min(lengthMs, MostCalibrationMs));

        (Treatment Treatment, int Trial)[] jobs =
            [.. Repeat(MainConditions(), seeds.Length).Union(Repeat(SaccadeConditions(), trials))];
        Outcome[] results = settings.RunAll(jobs, job => new PursuitTrial(
            job.Treatment, scenes[job.Trial % scenes.Length],
            TrackerFor(job.Treatment, model, fixedSpeeds), seeds[job.Trial]).Run(lengthMs));
        ILookup<Treatment, Outcome> outcomes =
            jobs.Zip(results).ToLookup(pair => pair.First.Treatment, pair => pair.Second);

        var claims = new AttentionClaims(outcomes);
        return new StudyResult(
            [.. claims.Rows()], [.. new AttentionFigures(outcomes, model, fixedSpeeds).All()])
        {
            Backgrounds = backgrounds.Source,
            Notes =
            [
                $"{trials} trials of up to {lengthMs / 1000.0} s in each of {outcomes.Count} conditions; " +
                $"{seeds.Length} in those of figure 2A to C.",
                "Times are means until the target is lost. ± is the 95% interval of their difference on the same " +
                "trials, and a difference within it does not count.",
                .. claims.AgainstTunedBaseline(),
            ],
        };
    }

    private static ITargetTracker TrackerFor(Treatment treatment, ObservationModel model, float[] fixedSpeeds)
    {
        (int width, int height) = (treatment.Width, treatment.Height);
        return treatment.Tracker switch
        {
            TrackerKind.Grid => new PaperGridTracker(width, height, model),
            TrackerKind.FixedSpeed => new PaperGridTracker(width, height, model, fixedSpeeds),
            TrackerKind.Facilitation => new Facilitation(width, height, Timing.Paper),
            TrackerKind.ConstantGain => new ConstantGain(
                width, height, treatment.IsTuned ? TunedConstantGainThreshold : GridTracker.PaperThreshold,
                ConstantGainHalfWidthPixels),
            _ => new StrongestResponse(GridTracker.PaperThreshold),
        };
    }

    private static IEnumerable<(Treatment, int)> Repeat(IEnumerable<Treatment> conditions, int trials) =>
        from treatment in conditions from trial in Enumerable.Range(0, trials) select (treatment, trial);

    private static IEnumerable<Treatment> MainConditions() =>
        (from tracker in AllTrackers from speed in ForwardSpeeds.Prepend(0) select new Treatment(tracker, speed))
        .Concat(from tracker in PolarityTrackers
                from speed in ForwardSpeeds
                select new Treatment(tracker, speed) { Polarity = Polarity.Both })
        .Concat(ForwardSpeeds.Select(speed => new Treatment(TrackerKind.ConstantGain, speed) { IsTuned = true }));

    /// <summary>Only what the paper plots: figures 3, 4 and 2D.</summary>
    private static IEnumerable<Treatment> SaccadeConditions() =>
    [
        .. from speed in ForwardSpeeds
           from saccadeMs in SaccadesMs
           from treatment in GridTrackers.Select(tracker => new Treatment(tracker, speed, saccadeMs))
               .Append(new Treatment(TrackerKind.Grid, speed, saccadeMs, Predictive: false))
               .Concat(LenientTrackers.Select(tracker => new Treatment(tracker, speed, saccadeMs, Lenient: true)))
           select treatment,
        .. ForwardSpeeds.Select(speed => new Treatment(TrackerKind.FixedSpeed, speed, Predictive: false)),
        .. AllTrackers.Select(tracker => new Treatment(tracker, ForwardSpeed: 3, Lenient: true)),
    ];

    /// <summary>Stands for figure 1: the full tracker's mean weights at the end of some pursuits of its own.</summary>
    private static float[] ConvergedSpeeds(ObservationModel model, Scenery[] scenes, int[] seeds, int lengthMs)
    {
        var treatment = new Treatment(TrackerKind.Grid, ForwardSpeed: 0);
        float[] mean = SpeedWeights.Tabulate(_ => 0);
        foreach ((int trial, int seed) in seeds.Index())
        {
            var tracker = new PaperGridTracker(treatment.Width, treatment.Height, model);
            new PursuitTrial(treatment, scenes[trial % scenes.Length], tracker, seed).Run(lengthMs);
            for (int i = 0; i < mean.Length; i++) mean[i] += tracker.Speeds.Values[i] / seeds.Length;
        }

        return mean;
    }
}
