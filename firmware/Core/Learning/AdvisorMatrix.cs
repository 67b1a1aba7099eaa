using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// The advisors' matrix of Baum 2013, section 3. Each row is a past disappearance, the policy that it recommends
/// and a weight. Columns are separate arrays because the interpreter reads those fastest.
/// </summary>
internal sealed class AdvisorMatrix(int capacity)
{
    public const int NoRow = -1;

    /// <summary>A failure leaves two rows.</summary>
    public const int MostRowsPerTarget = 2;

    /// <summary>Added to every distance, so that the weights still decide between rows at distance zero.</summary>
    private const float TieBreak = 1f / 64;

    public readonly byte[] Speeds = new byte[capacity];
    public readonly byte[] Resemblances = new byte[capacity];
    public readonly byte[] Headings = new byte[capacity];
    public readonly byte[] Policies = new byte[capacity];
    public readonly ushort[] Weights = new ushort[capacity];
    public int Rows;

    /// <summary>How many disappearances this matrix has learned from.</summary>
    public int Targets;

    /// <summary>The weight of this matrix in the ensemble's vote.</summary>
    public int Vote = Weight.One;

    /// <summary>The row that the latest <see cref="Advise"/> followed: the paper's pnn.</summary>
    private int _followed = NoRow;

    /// <summary>The result of the latest <see cref="Advise"/>.</summary>
    public Policy Advice => _followed == NoRow ? Policy.None : (Policy)Policies[_followed];

    public void Clear()
    {
        Rows = 0;
        Targets = 0;
        Vote = Weight.One;
        _followed = NoRow;
    }

    /// <summary>Equations 17 to 19 with Δ = I: follows the row with the least squared distance over weight.</summary>
    public Policy Advise(int speed, int resemblance, int heading)
    {
        byte[] speeds = Speeds, resemblances = Resemblances, headings = Headings;
        ushort[] weights = Weights;
        int rows = Rows, nearest = NoRow;
        float least = float.MaxValue;
        for (int row = 0; row < rows; row++)
        {
            int speedGap = speeds[row] - speed, resemblanceGap = resemblances[row] - resemblance;
            int headingGap = headings[row] - heading;
            int square = speedGap * speedGap + resemblanceGap * resemblanceGap + headingGap * headingGap;
            float distance = (square + TieBreak) / weights[row];
            if (distance >= least) continue;
            least = distance;
            nearest = row;
        }

        _followed = nearest;
        return Advice;
    }

    /// <summary>
    /// Equations 20 to 23, for the disappearance last advised on. The advisor who was followed is judged only if
    /// the policy that was tried is its own, since the ensemble may have outvoted it.
    /// </summary>
    public void Learn(int speed, int resemblance, int heading, Policy tried, bool regained, LearningOptions options)
    {
        Targets++;
        if (tried == Policy.Search && !options.JudgesSearch)
        {
            Add(speed, resemblance, heading, Policy.Search, 1f);
            return;
        }

        if (Advice == tried)
            Weights[_followed] = Weight.Scale(Weights[_followed], regained ? options.Alpha : options.Psi);

        if (regained)
        {
            Add(speed, resemblance, heading, tried, options.Beta);
        }
        else if (tried == Policy.Search)
        {
            Add(speed, resemblance, heading, DefaultPolicyPrior.For(speed), options.Delta);
        }
        else
        {
            Add(speed, resemblance, heading, tried == Policy.LastSeen ? Policy.Predicted : Policy.LastSeen, options.Delta);
            Add(speed, resemblance, heading, Policy.Search, options.Epsilon);
        }
    }

    public void Add(int speed, int resemblance, int heading, Policy policy, float weight)
    {
        int row = Rows++;
        Speeds[row] = (byte)speed;
        Resemblances[row] = (byte)resemblance;
        Headings[row] = (byte)heading;
        Policies[row] = (byte)policy;
        Weights[row] = Weight.Scale(Weight.One, weight);
    }
}
