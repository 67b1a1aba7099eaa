using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Where a log lies in the footage. The two share no clock, so each manoeuvre votes for where it was seen.
/// </summary>
/// <param name="OffsetS">The tracks' time at the start of the log.</param>
/// <param name="Support">The mean likeness of the manoeuvres there.</param>
/// <param name="Total">The sum of those likenesses.</param>
/// <param name="RivalS">Another offset that fits nearly as well, if there is one.</param>
internal sealed record Alignment(double OffsetS, double Support, double Total, double? RivalS = null)
{
    // A long log votes with a sample of its manoeuvres, so that the search takes seconds at most.
    private const double MaxComparisons = 5e7;
    private const int MinVoters = 40, MaxVoters = 2000;

    private const double FineStepS = 0.005;
    private const int FineSteps = 30;
    private const int RivalBeyondSteps = 10;
    private const double RivalShare = 0.9;

    /// <summary>Null if nothing in the footage ever moves as the robot did.</summary>
    public static Alignment? Find(List<Manoeuvre> manoeuvres, List<Trail> trails)
    {
        double moments = trails.Sum(trail => (long)trail.StepCount);
        List<Manoeuvre> voters = Sample(manoeuvres, Math.Clamp(MaxComparisons / moments, MinVoters, MaxVoters));
        Dictionary<long, double> votes = Vote(voters, trails);
        if (votes.Count == 0) return null;

        // Whole steps are too coarse to compare two good offsets, so both are refined first.
        long first = votes.MaxBy(vote => vote.Value).Key;
        IEnumerable<long> second = votes.Where(vote => Math.Abs(vote.Key - first) > RivalBeyondSteps)
            .OrderByDescending(vote => vote.Value).Take(1).Select(vote => vote.Key);
        Alignment[] both = [.. second.Prepend(first).Select(steps => Refine(steps * Trail.StepS, voters, trails))
            .OrderByDescending(each => each.Total)];
        bool isClose = both is [var best, var next] && next.Total > RivalShare * best.Total;
        return both[0] with { RivalS = isClose ? both[1].OffsetS : null };
    }

    public static Alignment At(double offsetS, List<Manoeuvre> manoeuvres, List<Trail> trails)
    {
        double?[] likenesses = [.. manoeuvres.Select(driven => trails.Max(seen => driven.Likeness(seen, offsetS)))];
        return new Alignment(offsetS, likenesses.Average() ?? 0, likenesses.Sum() ?? 0);
    }

    /// <summary>For each manoeuvre that was seen, the trail most like it.</summary>
    public static List<(Manoeuvre Driven, Trail Seen)> Matches(
        List<Manoeuvre> manoeuvres, List<Trail> trails, double offsetS) =>
    [
        .. from driven in manoeuvres
           let seen = trails.MaxBy(trail => driven.Likeness(trail, offsetS))
           where seen is not null && driven.Likeness(seen, offsetS) > 0
           select (driven, seen),
    ];

    private static Alignment Refine(double coarseS, List<Manoeuvre> voters, List<Trail> trails)
    {
        // Every offset is judged on the same pairs, or the one that keeps most of them inside the footage would win.
        const double reachS = FineSteps * FineStepS;
        var inner = Matches(voters, trails, coarseS).FindAll(pair =>
            pair.Driven.Likeness(pair.Seen, coarseS - reachS)
                + pair.Driven.Likeness(pair.Seen, coarseS + reachS) is not null);
        double offsetS = Enumerable.Range(-FineSteps, 2 * FineSteps + 1).OrderBy(Math.Abs)
            .Select(step => coarseS + step * FineStepS)
            .MaxBy(candidateS => inner.Sum(pair => pair.Driven.Likeness(pair.Seen, candidateS)));
        return At(Math.Round(offsetS, 3), voters, trails);
    }

    private static Dictionary<long, double> Vote(List<Manoeuvre> voters, List<Trail> trails)
    {
        var votes = new Dictionary<long, double>();
        foreach (Trail trail in trails)
        {
            (Complex[] steps, long firstStep) = (trail.Steps(), trail.FirstStep);
            foreach (Manoeuvre voter in voters)
            {
                for (int first = 0; first + Manoeuvre.Steps <= steps.Length; first++)
                {
                    long offset = firstStep + first - voter.FirstStep;
                    double likeness = voter.Likeness(steps.AsSpan(first));
                    if (likeness > 0) votes[offset] = votes.GetValueOrDefault(offset) + likeness;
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
