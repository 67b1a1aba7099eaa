using BioTrack.Core.Common;

namespace BioTrack.Studies.Dea;

/// <summary>
/// Watkins's Q-learning over square cells of speed and resemblance. A disappearance is an episode of one step, so
/// nothing is discounted. Pursuit earns 1 or −1. A search is not judged, as in DEA, and is always worth 0.
/// </summary>
internal sealed class QTable(int cellsPerSide, float rate)
{
    /// <summary>Hopeful first values make a greedy learner try both kinds of pursuit before it gives up.</summary>
    private const float Hope = 1;

    private readonly float[] values = [.. Enumerable.Repeat(Hope, 2 * cellsPerSide * cellsPerSide)];
    private int tried;

    public Policy Decide(int speed, int resemblance)
    {
        int predicted = 2 * (Cell(speed) * cellsPerSide + Cell(resemblance)), lastSeen = predicted + 1;
        tried = values[lastSeen] > values[predicted] ? lastSeen : predicted;
        if (values[tried] < 0) return Policy.Search;
        return tried == lastSeen ? Policy.LastSeen : Policy.Predicted;
    }

    public void Learn(bool regained)
    {
        if (values[tried] >= 0) values[tried] += rate * ((regained ? 1 : -1) - values[tried]);
    }

    private int Cell(int feature) => feature * cellsPerSide / GroundTruthMapping.Side;
}
