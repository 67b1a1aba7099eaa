using BioTrack.Core.Common;

namespace BioTrack.Core.Learning;

/// <summary>
/// What to expect before anything is learned: a slow target stops behind cover, a fast one drives on,
/// and one that hardly resembled the target is not worth following.
/// </summary>
internal static class DefaultPolicyPrior
{
    private const int Middle = (DeaEnsemble.MaxFeature + 1) / 2;
    private const int Slow = Middle / 2;
    private const int Fast = DeaEnsemble.MaxFeature - Slow;
    private const int Clear = 70, Faint = 0;

    public static Policy For(int speed) => speed < Middle ? Policy.LastSeen : Policy.Predicted;

    /// <summary>Writes the prior as three advisors, so that experience can outvote it and replace it.</summary>
    public static void WriteTo(AdvisorMatrix matrix)
    {
        matrix.Add(Slow, Clear, DeaEnsemble.Crossing, For(Slow), 1f);
        matrix.Add(Fast, Clear, DeaEnsemble.Crossing, For(Fast), 1f);
        matrix.Add(Middle, Faint, DeaEnsemble.Crossing, Policy.Search, 1f);
    }
}
