using BioTrack.Core.Settings;

namespace BioTrack.Core.Learning;

/// <summary>How an outcome changes the weights (Baum 2013, equations 20 and 21), with the paper's values.</summary>
internal sealed class LearningOptions
{
    /// <summary>α: multiplies the weight of an advisor who was right.</summary>
    public float Alpha = 1.2f;

    /// <summary>β: the weight of the advisor that a success leaves.</summary>
    public float Beta = 1.2f;

    /// <summary>δ: the weight of the advisor that a failure leaves, who urges the other policy.</summary>
    public float Delta = 1.35f;

    /// <summary>ε: the weight of the second advisor that a failure leaves, who urges a search.</summary>
    public float Epsilon = 0.65f;

    /// <summary>ψ: multiplies the weight of an advisor who was wrong.</summary>
    public float Psi = 0.8f;

    /// <summary>Whether a search is judged like other policies. The paper's is not, so never unlearned.</summary>
    public bool JudgesSearch = true;

    /// <summary>Whether a new ensemble already expects slow targets to stop and fast ones to drive on.</summary>
    public bool StartsWithPrior = true;

    /// <summary>N: how many losses each matrix learns from, if it has room for them.</summary>
    public int Window = int.MaxValue;

    public void Configure(int[] settings)
    {
        Alpha = settings[Setting.DeaAlphaPercent] / 100f;
        Beta = settings[Setting.DeaBetaPercent] / 100f;
        Delta = settings[Setting.DeaDeltaPercent] / 100f;
        Epsilon = settings[Setting.DeaEpsilonPercent] / 100f;
        Psi = settings[Setting.DeaPsiPercent] / 100f;
        Window = settings[Setting.WtmWindow];
    }
}
