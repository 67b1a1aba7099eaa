using MathNet.Numerics.Statistics;

namespace BioTrack.Studies.Dea;

/// <summary>Every learner on one family of ground truths, at one ψ.</summary>
internal sealed class LearningExperiment
{
    private const int TuningTrials = 40, CoarseStride = 5;

    // The paper gives no settings for either baseline, so each gets those that do best on other trials.
    private static readonly int[] SegmentChoices = [5, 10, 20, 25, 50];
    private static readonly int[] CellChoices = [1, 2, 3, 4, 5, 6, 8, 10, 20];
    private static readonly float[] RateChoices = [0.1f, 0.3f, 0.6f];

    private readonly string title, fileName;
    private readonly LearningTrial example;

    public LearningExperiment(string name, Func<Random, Mapping> family, float psi, StudySettings settings)
    {
        (title, fileName) = ($"{name}, ψ = {psi}", $"dea-{name.ToLowerInvariant()}-psi-{psi * 100:0}");
        var seeds = new Random(settings.Seed);
        LearningTrial[] tuning =
            [.. Enumerable.Range(0, TuningTrials).Select(_ => new LearningTrial(family, seeds.Next(), CoarseStride))];
        double Merit(Func<Learner> make) => tuning.Average(trial => trial.Teach(make())[^1]);
        int segment = SegmentChoices.MaxBy(choice => Merit(() => Learner.Wtm(psi, choice)));
        (int cells, float rate) = CellChoices.SelectMany(_ => RateChoices, (cells, rate) => (cells, rate))
            .MaxBy(choice => Merit(() => Learner.QLearning(choice.cells, choice.rate)));

        int stride = settings.Full ? 1 : CoarseStride;
        LearningTrial[] trials =
            [.. Enumerable.Range(0, Trials(settings)).Select(_ => new LearningTrial(family, seeds.Next(), stride))];
        example = trials[0];
        (string Label, Func<Learner> Make)[] learners =
        [
            ("DEA", () => Learner.Dea(psi)),
            ($"WTM, N = {segment}", () => Learner.Wtm(psi, segment)),
            ("Q-learning, 100 × 100", () => Learner.QLearning(GroundTruthMapping.Side, rate)),
            ($"Q-learning, {cells} × {cells}", () => Learner.QLearning(cells, rate)),
            ("DEA, search judged", () => Learner.DeaJudgingSearch(psi)),
        ];
        double[][][] results =
            settings.RunAll(trials, trial => learners.Select(learner => trial.Teach(learner.Make())).ToArray());
        Curves = [.. learners.Select(
            (learner, i) => new LearningCurve(learner.Label, learner.Make, [.. results.Select(row => row[i])]))];
    }

    public LearningCurve Dea => Curves[0];
    public LearningCurve Wtm => Curves[1];

    /// <summary>With a state for each of the 10,000 points, which is all that the paper says of its baseline.</summary>
    public LearningCurve PlainQ => Curves[2];

    public LearningCurve TunedQ => Curves[3];

    public LearningCurve DeaJudgingSearch => Curves[4];

    private LearningCurve[] Curves { get; }

    public static int Trials(StudySettings settings) => settings.Full ? 200 : 100;

    public IEnumerable<IFigure> Figures()
    {
        yield return Chart("correctness", "Correctness", Statistics.Mean);
        yield return Chart("deviation", "Standard deviation of correctness", Statistics.StandardDeviation);
        yield return new MappingFigure(
            $"{fileName}-mappings", $"{title}: one trial after {LearningTrial.Targets} targets",
            [("ground truth", example.Truth), .. Curves.Select(curve => (curve.Label, Taught(curve.Make())))]);
    }

    private Mapping Taught(Learner learner)
    {
        example.Teach(learner);
        return learner.Decide;
    }

    private LineChart Chart(string ending, string measure, Func<IEnumerable<double>, double> summarise)
    {
        int[] targets =
            [.. Enumerable.Range(1, LearningTrial.Targets).Where(count => count % LearningTrial.TargetsPerCheck == 0)];
        return new LineChart(
            $"{fileName}-{ending}", title, "Targets", $"{measure} (%)",
            [
                .. Curves.Select(curve => new Curve(
                    curve.Label, [.. targets.Select(count => (double)count)],
                    [.. targets.Select(count => 100 * summarise(curve.EachAfter(count)))])),
            ]);
    }
}

/// <param name="Trials">For each trial, the correctness at each check.</param>
internal sealed record LearningCurve(string Label, Func<Learner> Make, double[][] Trials)
{
    public double Final => After(LearningTrial.Targets);

    public double After(int targets) => EachAfter(targets).Average();

    public IEnumerable<double> EachAfter(int targets) =>
        Trials.Select(trial => trial[targets / LearningTrial.TargetsPerCheck - 1]);
}
