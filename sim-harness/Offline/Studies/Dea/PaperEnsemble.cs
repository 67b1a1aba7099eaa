using BioTrack.Core.Common;
using BioTrack.Core.Learning;

namespace BioTrack.Studies.Dea;

/// <summary>
/// The paper's weighted temporal mappings (WTM): each run of targets fills one matrix, and the matrices vote. It is
/// plain DEA for as long as the first run lasts.
/// </summary>
/// <param name="segmentTargets">The paper's N.</param>
internal sealed class PaperEnsemble(float psi, int segmentTargets, bool judgesSearch = false)
{
    private readonly List<PaperMatrix> matrices = [];
    private (int Speed, int Resemblance, Policy Tried) latest;
    private int targets;

    public Policy Decide(int speed, int resemblance)
    {
        Span<int> tally = stackalloc int[(int)Policy.Search + 1];
        foreach (PaperMatrix matrix in matrices) tally[(int)matrix.Advise(speed, resemblance)] += matrix.Vote;

        // A tie, or the first target, goes to the policy that the paper's robot used.
        Policy winner = Policy.Predicted;
        if (tally[(int)Policy.LastSeen] > tally[(int)winner]) winner = Policy.LastSeen;
        if (tally[(int)Policy.Search] > tally[(int)winner]) winner = Policy.Search;
        latest = (speed, resemblance, winner);
        return winner;
    }

    public void Learn(bool regained)
    {
        if (latest.Tried != Policy.Search || judgesSearch) JudgeVoters(regained);
        if (targets++ % segmentTargets == 0) matrices.Add(new PaperMatrix(psi, judgesSearch));
        matrices[^1].Learn(latest.Speed, latest.Resemblance, latest.Tried, regained);
    }

    /// <summary>A failure says nothing of the untried policies, so their voters keep their weight.</summary>
    private void JudgeVoters(bool regained)
    {
        foreach (PaperMatrix matrix in matrices)
        {
            bool agreed = matrix.Advice == latest.Tried;
            if (!agreed && !regained) continue;
            int vote = Weight.Scale(matrix.Vote, agreed && regained ? PaperMatrix.Alpha : psi);
            matrix.Vote = Math.Min(vote, DeaEnsemble.MostVote);
        }
    }
}
