namespace BioTrack.Studies.Dea;

/// <summary>Baum 2013, section 4.2: how well DEA, WTM and Q-learning learn a mapping from 100 targets.</summary>
internal static class DeaStudy
{
    private const float MildPsi = 0.8f, HarshPsi = 0.45f;
    private const int EarlyTargets = 20;
    private const double PaperCorrectness = 0.91, Near = 0.03;

    public static StudyResult Run(StudySettings settings)
    {
        LearningExperiment mild = new("GT1", GroundTruthMapping.Gt1, MildPsi, settings.Stage(0, 4));
        LearningExperiment gt1 = new("GT1", GroundTruthMapping.Gt1, HarshPsi, settings.Stage(1, 4));
        LearningExperiment gt2 = new("GT2", GroundTruthMapping.Gt2, HarshPsi, settings.Stage(2, 4));
        LearningExperiment gt3 = new("GT3", GroundTruthMapping.Gt3, HarshPsi, settings.Stage(3, 4));
        LearningExperiment[] all = [mild, gt1, gt2, gt3];
        return new StudyResult(
            [.. MildClaims(mild, gt1), .. Rivals("GT1", gt1), .. Rivals("GT2", gt2), .. Rivals("GT3", gt3)],
            [.. all.SelectMany(experiment => experiment.Figures())])
        {
            Notes =
            [
                $"{LearningExperiment.Trials(settings)} trials each. Unless a row says otherwise, ψ = {HarshPsi} and " +
                $"the value is the correctness after {LearningTrial.Targets} targets.",
                Aside("DEA with its searches judged", all.Select(experiment => experiment.DeaJudgingSearch)),
            ],
        };
    }

    private static string Aside(string learner, IEnumerable<LearningCurve> curves) =>
        $"{learner}, on GT1 with ψ = {MildPsi} and then GT1 to GT3: " +
        $"{string.Join(", ", curves.Select(curve => $"{curve.Final:0.0%}"))}.";

    private static IEnumerable<ClaimRow> MildClaims(LearningExperiment mild, LearningExperiment harsh)
    {
        string setting = $"GT1, ψ = {MildPsi}";
        double early = mild.Dea.After(EarlyTargets);
        yield return new(
            $"{setting}: DEA after {EarlyTargets} targets", $"{PaperCorrectness:0%}", $"{early:0.0%}",
            early >= PaperCorrectness - Near);
        yield return new(
            $"{setting}: DEA then declines", "yes", $"from {early:0.0%} to {mild.Dea.Final:0.0%}",
            mild.Dea.Final < early);
        yield return Ahead($"{setting}: WTM ends above DEA", mild.Wtm, mild.Dea);
        yield return Ahead($"GT1: DEA does better with ψ = {HarshPsi} than {MildPsi}", harsh.Dea, mild.Dea);
    }

    private static IEnumerable<ClaimRow> Rivals(string family, LearningExperiment experiment) =>
    [
        Ahead($"{family}: DEA beats {experiment.Wtm.Label}", experiment.Dea, experiment.Wtm),
        Ahead($"{family}: DEA beats {experiment.PlainQ.Label}", experiment.Dea, experiment.PlainQ),
        Ahead($"{family}: DEA beats the best-tuned {experiment.TunedQ.Label}", experiment.Dea, experiment.TunedQ),
    ];

    private static ClaimRow Ahead(string claim, LearningCurve first, LearningCurve second)
    {
        var difference =
            PairedDifference.Of(first.EachAfter(LearningTrial.Targets), second.EachAfter(LearningTrial.Targets));
        return new(
            claim, "yes", $"{first.Final:0.0%} against {second.Final:0.0%}, by {difference}", difference.IsClear);
    }
}
