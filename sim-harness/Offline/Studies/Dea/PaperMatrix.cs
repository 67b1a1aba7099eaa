using BioTrack.Core.Common;
using BioTrack.Core.Learning;

namespace BioTrack.Studies.Dea;

/// <summary>The advisors' matrix exactly as in Baum 2013, section 3, with the paper's α, β, δ and ε.</summary>
/// <param name="judgesSearch">One change: a search is judged like the other policies, so it can be unlearned.</param>
internal sealed class PaperMatrix(float psi, bool judgesSearch = false)
{
    public const float Alpha = 1.2f;

    private const float Beta = 1.2f, Delta = 1.35f, Epsilon = 0.65f;

    /// <summary>Added to every distance, so that the weights still decide between rows at distance zero.</summary>
    private const float TieBreak = 1f / 64;

    private readonly List<(int Speed, int Resemblance, Policy Policy, int Weight)> rows = [];
    private int? followed;

    /// <summary>Weights are in thousandths, as on the robot.</summary>
    public IReadOnlyList<(int Speed, int Resemblance, Policy Policy, int Weight)> Rows => rows;

    /// <summary>The result of the latest <see cref="Advise"/>.</summary>
    public Policy Advice => followed is { } row ? rows[row].Policy : Policy.None;

    /// <summary>The weight of this matrix in WTM's vote.</summary>
    public int Vote { get; set; } = Weight.One;

    /// <summary>Equations 17 to 19 with Δ = I: follows the row with the least squared distance over weight.</summary>
    public Policy Advise(int speed, int resemblance)
    {
        float least = float.MaxValue;
        for (int row = 0; row < rows.Count; row++)
        {
            var advisor = rows[row];
            int speedGap = advisor.Speed - speed, resemblanceGap = advisor.Resemblance - resemblance;
            float distance = ((speedGap * speedGap) + (resemblanceGap * resemblanceGap) + TieBreak) / advisor.Weight;
            if (distance < least) (least, followed) = (distance, row);
        }

        return Advice;
    }

    /// <summary>
    /// Equations 20 to 23, for the target last advised on. The advisor who was followed is judged only if the policy
    /// that was tried is its own, since other matrices may have outvoted it.
    /// </summary>
    public void Learn(int speed, int resemblance, Policy tried, bool regained)
    {
        if (tried == Policy.Search && !judgesSearch)
        {
            Add(speed, resemblance, Policy.Search, 1);
            return;
        }

        if (followed is { } row && Advice == tried)
            rows[row] = rows[row] with { Weight = Weight.Scale(rows[row].Weight, regained ? Alpha : psi) };

        if (regained)
        {
            Add(speed, resemblance, tried, Beta);
        }
        else if (tried == Policy.Search)
        {
            Add(speed, resemblance, speed < GroundTruthMapping.Side / 2 ? Policy.LastSeen : Policy.Predicted, Delta);
        }
        else
        {
            Add(speed, resemblance, tried == Policy.LastSeen ? Policy.Predicted : Policy.LastSeen, Delta);
            Add(speed, resemblance, Policy.Search, Epsilon);
        }
    }

    public void Add(int speed, int resemblance, Policy policy, float weight) =>
        rows.Add((speed, resemblance, policy, Weight.Scale(Weight.One, weight)));
}
