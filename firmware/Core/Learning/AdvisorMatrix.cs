using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// The advisors' matrix of Baum 2013, section 3. Each row is a past loss of the target, the policy that it recommends
/// and a weight. The rows lie in one array, as they are stored, since every array costs heap.
/// </summary>
internal sealed class AdvisorMatrix
{
    /// <summary>A loss leaves one row. It left up to two in format 1, whose matrices must still fit.</summary>
    public const int MostRows = 2 * DeaEnsemble.MostWindow;

    /// <summary>The places in a row. The weight takes two bytes, low first.</summary>
    public const int SpeedAt = 0, ResemblanceAt = 1, PolicyAt = 2, WeightAt = 3, HeadingAt = 5, RowBytes = 6;

    /// <summary>An advisor this far off has a quarter of its say. The features are measured no better.</summary>
    private const float KernelWidth = 30;

    public readonly byte[] Table = new byte[MostRows * RowBytes];
    public int Rows;

    /// <summary>How many losses this matrix has learned from.</summary>
    public int Losses;

    /// <summary>The weight of this matrix in the ensemble's vote.</summary>
    public int Vote = Weight.One;

    /// <summary>Where the row lies that had most say in the latest <see cref="Advise"/>: the paper's pnn.</summary>
    private int _nearestAt;

    public void Clear()
    {
        Rows = Losses = 0;
        Vote = Weight.One;
    }

    public void Add(int speed, int resemblance, int heading, Policy policy, int weight)
    {
        int at = Rows++ * RowBytes;
        Table[at + SpeedAt] = (byte)speed;
        Table[at + ResemblanceAt] = (byte)resemblance;
        Table[at + HeadingAt] = (byte)heading;
        Table[at + PolicyAt] = (byte)policy;
        AdvisorFormat.WriteWord(Table, at + WeightAt, weight);
    }

    /// <summary>Adds each advisor's say to its policy: the vote, times its weight, times its nearness.</summary>
    public void Advise(int speed, int resemblance, int heading, float[] tally)
    {
        byte[] table = Table;
        float vote = Vote / (float)(Weight.One * Weight.One), most = 0;
        for (int at = 0, end = Rows * RowBytes; at < end; at += RowBytes)
        {
            int speedGap = table[at] - speed, resemblanceGap = table[at + ResemblanceAt] - resemblance;
            int headingGap = table[at + HeadingAt] - heading;
            int square = (speedGap * speedGap) + (resemblanceGap * resemblanceGap) + (headingGap * headingGap);
            float distance = 1 + (square / (KernelWidth * KernelWidth));
            float say = vote * (table[at + WeightAt] | (table[at + WeightAt + 1] << 8)) / (distance * distance);
            tally[table[at + PolicyAt]] += say;
            if (say <= most) continue;
            most = say;
            _nearestAt = at;
        }
    }

    /// <summary>Equations 20 and 21, for the advisor who had most say and for the matrix's own vote.</summary>
    public void Judge(Policy right, float alpha, float psi)
    {
        int at = _nearestAt;
        float factor = Table[at + PolicyAt] == (int)right ? alpha : psi;
        int weight = AdvisorFormat.ReadWord(Table, at + WeightAt), vote = Weight.Scale(Vote, factor);
        AdvisorFormat.WriteWord(Table, at + WeightAt, Weight.Scale(weight, factor));
        Vote = vote > DeaEnsemble.MostVote ? DeaEnsemble.MostVote : vote;
    }
}
