namespace BioTrack.Simulator.Evaluation;

/// <summary>Occlusions by duration, with the bounds that `occlusion` and `hide` aim at.</summary>
/// <param name="Glimpse">Under 0.5 s.</param>
/// <param name="Pass">0.5 to 2 s.</param>
/// <param name="LongPass">Over 2 s and under 5 s.</param>
/// <param name="Stay">5 s or more.</param>
internal sealed record OcclusionCounts(int Glimpse, int Pass, int LongPass, int Stay)
{
    public const double ShortestPassS = 0.5, LongestPassS = 2, ShortestStayS = 5;

    public static OcclusionCounts Of(double[] durationsS) => new(
        durationsS.Count(durationS => durationS < ShortestPassS),
        durationsS.Count(durationS => durationS is >= ShortestPassS and <= LongestPassS),
        durationsS.Count(durationS => durationS is > LongestPassS and < ShortestStayS),
        durationsS.Count(durationS => durationS >= ShortestStayS));
}
