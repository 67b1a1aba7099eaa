namespace BioTrack.Simulator.Evaluation;

/// <summary>Spells behind boxes by length, with the bounds that `occlusion` and `hide` aim at.</summary>
/// <param name="Glimpse">Under 0.5 s.</param>
/// <param name="Pass">0.5 to 2 s.</param>
/// <param name="LongPass">Over 2 s and under 5 s.</param>
/// <param name="Stay">5 s or more.</param>
internal sealed record SpellCounts(int Glimpse, int Pass, int LongPass, int Stay)
{
    public const double ShortestPassS = 0.5, LongestPassS = 2, ShortestStayS = 5;

    public static SpellCounts Of(double[] spellsS) => new(
        spellsS.Count(spellS => spellS < ShortestPassS),
        spellsS.Count(spellS => spellS is >= ShortestPassS and <= LongestPassS),
        spellsS.Count(spellS => spellS is > LongestPassS and < ShortestStayS),
        spellsS.Count(spellS => spellS >= ShortestStayS));
}
