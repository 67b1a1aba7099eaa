using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Where a log lies in the footage. The two share no clock, so each window votes for where it was seen.
/// </summary>
/// <param name="OffsetS">The tracks' time at the start of the log.</param>
/// <param name="Support">The mean similarity of the windows there.</param>
/// <param name="Total">The sum of those similarities.</param>
/// <param name="AlternativeS">Another offset that fits nearly as well, if there is one.</param>
internal sealed record TimeAlignment(double OffsetS, double Support, double Total, double? AlternativeS = null)
{
    // A long log votes with a sample of its windows, so that the search takes seconds at most.
    private const double MaxComparisons = 5e7;
    private const int MinVoters = 40, MaxVoters = 2000;

    private const double FineStepS = 0.005;
    private const int FineSteps = 30;
    private const int MinSeparationSteps = 10;
    private const double AmbiguousRatio = 0.9;

    /// <summary>Null if nothing in the footage ever moves as the robot did.</summary>
    public static TimeAlignment? Find(List<OdometryWindow> windows, List<Tracklet> tracklets)
    {
        double moments = tracklets.Sum(tracklet => (long)tracklet.StepCount);
        List<OdometryWindow> voters = Sample(windows, Math.Clamp(MaxComparisons / moments, MinVoters, MaxVoters));
        Dictionary<long, double> votes = Vote(voters, tracklets);
        if (votes.Count == 0) return null;

        // Whole steps are too coarse to compare two good offsets, so both are refined first.
        long first = votes.MaxBy(vote => vote.Value).Key;
        IEnumerable<long> second = votes.Where(vote => Math.Abs(vote.Key - first) > MinSeparationSteps)
            .OrderByDescending(vote => vote.Value).Take(1).Select(vote => vote.Key);
        TimeAlignment[] both =
            [.. second.Prepend(first).Select(steps => Refine(steps * Tracklet.StepS, voters, tracklets))
            .OrderByDescending(each => each.Total)];
        bool isClose = both is [var best, var next] && next.Total > AmbiguousRatio * best.Total;
        return both[0] with { AlternativeS = isClose ? both[1].OffsetS : null };
    }

    public static TimeAlignment At(double offsetS, List<OdometryWindow> windows, List<Tracklet> tracklets)
    {
        double?[] similarities = [.. windows.Select(driven => tracklets.Max(seen => driven.Similarity(seen, offsetS)))];
        return new TimeAlignment(offsetS, similarities.Average() ?? 0, similarities.Sum() ?? 0);
    }

    /// <summary>For each window that was seen, the tracklet most like it.</summary>
    public static List<(OdometryWindow Driven, Tracklet Seen)> Matches(
        List<OdometryWindow> windows, List<Tracklet> tracklets, double offsetS) =>
    [
        .. from driven in windows
           let seen = tracklets.MaxBy(tracklet => driven.Similarity(tracklet, offsetS))
           where seen is not null && driven.Similarity(seen, offsetS) > 0
           select (driven, seen),
    ];

    private static TimeAlignment Refine(double coarseS, List<OdometryWindow> voters, List<Tracklet> tracklets)
    {
        // Every offset is judged on the same pairs, or the one that keeps most of them inside the footage would win.
        const double reachS = FineSteps * FineStepS;
        var inner = Matches(voters, tracklets, coarseS).FindAll(pair =>
            pair.Driven.Similarity(pair.Seen, coarseS - reachS)
                + pair.Driven.Similarity(pair.Seen, coarseS + reachS) is not null);
        double offsetS = Enumerable.Range(-FineSteps, 2 * FineSteps + 1).OrderBy(Math.Abs)
            .Select(step => coarseS + step * FineStepS)
            .MaxBy(candidateS => inner.Sum(pair => pair.Driven.Similarity(pair.Seen, candidateS)));
        return At(Math.Round(offsetS, 3), voters, tracklets);
    }

    private static Dictionary<long, double> Vote(List<OdometryWindow> voters, List<Tracklet> tracklets)
    {
        var votes = new Dictionary<long, double>();
        foreach (Tracklet tracklet in tracklets)
        {
            (Complex[] steps, long firstStep) = (tracklet.Steps(), tracklet.FirstStep);
            foreach (OdometryWindow voter in voters)
            {
                for (int first = 0; first + OdometryWindow.Steps <= steps.Length; first++)
                {
                    long offset = firstStep + first - voter.FirstStep;
                    double similarity = voter.Similarity(steps.AsSpan(first));
                    if (similarity > 0) votes[offset] = votes.GetValueOrDefault(offset) + similarity;
                }
            }
        }

        return votes;
    }

    private static List<T> Sample<T>(List<T> all, double most)
    {
        int stride = (int)Math.Max(1, Math.Ceiling(all.Count / most));
        return [.. all.Where((_, index) => index % stride == 0)];
    }
}
