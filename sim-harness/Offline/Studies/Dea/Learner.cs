namespace BioTrack.Studies.Dea;

/// <summary>Something that learns a mapping by trial and error.</summary>
/// <param name="Decide">Asking teaches it nothing.</param>
/// <param name="Learn">Tells it whether its latest decision regained the target.</param>
internal sealed record Learner(Mapping Decide, Action<bool> Learn)
{
    /// <summary>One matrix that never fills.</summary>
    public static Learner Dea(float psi) => Wtm(psi, LearningTrial.Targets);

    /// <summary>DEA with one change: a search is judged like the other policies, so it can be unlearned.</summary>
    public static Learner DeaJudgingSearch(float psi) =>
        Of(new PaperEnsemble(psi, LearningTrial.Targets, judgesSearch: true));

    public static Learner Wtm(float psi, int segmentTargets) => Of(new PaperEnsemble(psi, segmentTargets));

    public static Learner QLearning(int cellsPerSide, float rate)
    {
        var table = new QTable(cellsPerSide, rate);
        return new Learner(table.Decide, table.Learn);
    }

    private static Learner Of(PaperEnsemble ensemble) => new(ensemble.Decide, ensemble.Learn);
}
