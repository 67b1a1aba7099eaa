using BioTrack.Core.Learning;

namespace BioTrack.Studies.Dea;

/// <summary>Something that learns a mapping by trial and error.</summary>
/// <param name="Decide">Asking teaches it nothing.</param>
/// <param name="Learn">Tells it whether its latest decision regained the target.</param>
internal sealed record Learner(Mapping Decide, Action<bool> Learn)
{
    /// <summary>
    /// The firmware's ensemble with one matrix that never fills, and nothing that the robot adds to the paper.
    /// </summary>
    public static Learner Dea(float psi) => Of(new DeaEnsemble(AsPublished(psi), matrixCount: 1, LearningTrial.Targets));

    /// <summary>DEA with one change: a search is judged like the other policies, so it can be unlearned.</summary>
    public static Learner DeaJudgingSearch(float psi) =>
        Of(new DeaEnsemble(Judging(psi), matrixCount: 1, LearningTrial.Targets));

    public static Learner Wtm(float psi, int segmentTargets) =>
        Of(new DeaEnsemble(AsPublished(psi), LearningTrial.Targets / segmentTargets, segmentTargets));

    /// <summary>The ensemble at the robot's size, without its default policy, which would be GT1 itself.</summary>
    public static Learner Robot(float psi) => Of(new DeaEnsemble(Judging(psi)));

    public static Learner QLearning(int cellsPerSide, float rate)
    {
        var table = new QTable(cellsPerSide, rate);
        return new Learner(table.Decide, table.Learn);
    }

    private static LearningOptions AsPublished(float psi) =>
        new() { Psi = psi, JudgesSearch = false, StartsWithPrior = false };

    private static LearningOptions Judging(float psi) => new() { Psi = psi, StartsWithPrior = false };

    private static Learner Of(DeaEnsemble ensemble) =>
        new((speed, resemblance) => ensemble.Decide(speed, resemblance), ensemble.Learn);
}
