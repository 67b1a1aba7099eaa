namespace BioTrack.Studies.Hap;

/// <summary>
/// Stands for the paper's real videos, in which trees, shadows and covers lower λ while mean shift still finds
/// something. Each filter gets one setting for all kinds of cover, tuned on clips that it is not scored on.
/// </summary>
internal static class CoverExperiment
{
    private const int ClipsPerKind = 100, TuningClipsPerKind = 25;

    private static readonly CoverKind[] Kinds = Enum.GetValues<CoverKind>();
    private static readonly float[] Thresholds = [0.3f, 0.5f, 0.7f, 0.8f, 0.9f], GateSigmas = [1, 2, 4];
    private static readonly float[] HapThresholds = [0.5f, 0.7f, 0.9f], HapGains = [3, 10, 30];

    public static StudyResult Run(Random seeds, StudySettings settings)
    {
        CoverClip[] Clips(int perKind) => [.. Kinds.SelectMany(
            _ => HapStudy.Seeds(seeds, perKind, settings), (kind, seed) => new CoverClip(new Random(seed), kind))];
        CoverClip[] training = Clips(TuningClipsPerKind), scored = Clips(ClipsPerKind);
        FilterTuning Best(int stage, IEnumerable<FilterTuning> choices) => settings.Stage(stage, 5)
            .Best([.. choices], choice => training.Count(clip => clip.Track(choice).Success));

        FilterTuning kalman = Best(0, FilterTuning.KalmanChoices);
        FilterTuning gated = Best(1, Thresholds.Select(least => kalman with { DropBelow = least })
            .Concat(GateSigmas.Select(sigmas => kalman with { GateSigmas = sigmas })));
        FilterTuning hap = Best(2, HapThresholds.SelectMany(
            _ => HapGains, (th2, gain) => kalman with { DoubtBelow = th2, DoubtGain = gain }));
        FilterTuning paperHap = Best(3, HapGains.Select(gain => kalman with { DoubtBelow = 0.5f, DoubtGain = gain }));
        double[][] successes = settings.Stage(4, 5).RunAll(
            [kalman, gated, hap, paperHap],
            tuning => scored.Select(clip => clip.Track(tuning).Success ? 1.0 : 0).ToArray());

        ClaimRow Beats(string claim, string paper, int first, int second, params CoverKind[] kinds)
        {
            double[] Of(int tracker) => [.. successes[tracker].Where((_, i) => kinds.Contains(scored[i].Kind))];
            var difference = PairedDifference.Of(Of(first), Of(second));
            return new(
                claim, paper, $"{Of(first).Average():0.0%} against {Of(second).Average():0.0%}, by {difference}",
                difference.IsClear);
        }

        const int Kalman = 0, Gated = 1, Hap = 2, PaperHap = 3;
        ClaimRow[] rows =
        [
            Beats("All cover: HAP beats MS-KF", "yes", Hap, Kalman, Kinds),
            Beats("All cover: HAP beats MS-KF with a gate", "not compared", Hap, Gated, Kinds),
            Beats("All cover: HAP with th2 = 0.5 beats MS-KF", "yes", PaperHap, Kalman, Kinds),
            Beats("Past a look-alike: HAP beats MS-KF", "yes", Hap, Kalman, CoverKind.LookAlike),
            Beats("Behind foliage: HAP beats MS-KF", "yes", Hap, Kalman, CoverKind.Foliage),
            Beats("Behind a fence: HAP beats MS-KF", "yes", Hap, Kalman, CoverKind.Fence),
            Beats("Through a shadow: HAP beats MS-KF", "not compared", Hap, Kalman, CoverKind.Shadow),
        ];
        string gate = gated.DropBelow > 0 ? $"λ under {gated.DropBelow}" : $"innovations beyond {gated.GateSigmas} σ";
        return new StudyResult(rows, [])
        {
            Notes = [$"Cover: {scored.Length} clips; {hap}. The best gate drops {gate}."],
        };
    }
}
