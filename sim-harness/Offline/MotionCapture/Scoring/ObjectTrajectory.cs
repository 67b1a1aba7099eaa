using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// One object's way through the footage: its tracklets, one after another. A track breaks where a box hides it.
/// </summary>
internal sealed class ObjectTrajectory
{
    // How far an object can be from where it vanished.
    private const double MarginM = 0.15, MaxSpeedMps = 0.7;

    private const double MaxOverlapS = 0.5;
    private const double MaxBreakS = 1;

    private readonly List<Tracklet> tracklets = [];
    private readonly List<double> starts = [];

    public IReadOnlyList<Tracklet> Tracklets => tracklets;
    public long[] Ids => [.. tracklets.Select(tracklet => tracklet.Id).Distinct()];

    public Complex? At(double timeS)
    {
        int after = IndexAfter(timeS);
        return after > 0 && tracklets[after - 1].Covers(timeS, timeS) ? tracklets[after - 1].At(timeS) : null;
    }

    /// <summary>
    /// Adds a tracklet unless the object was elsewhere at the time or, if asked, could not have got there.
    /// </summary>
    public bool TryAdd(Tracklet tracklet, bool mustReach = true)
    {
        (int place, Tracklet? before, Tracklet? after) = Around(tracklet);
        if (!Joins(before, tracklet) || !Joins(tracklet, after)) return false;
        tracklets.Insert(place, tracklet);
        starts.Insert(place, tracklet.StartS);
        return true;

        bool Joins(Tracklet? first, Tracklet? second)
        {
            if (first is null || second is null) return true;
            double gapS = second.StartS - first.EndS;
            if (-gapS > Math.Min(MaxOverlapS, Math.Min(first.DurationS, second.DurationS) / 2)) return false;
            return !mustReach
                || (second.At(second.StartS) - first.At(first.EndS)).Magnitude < MarginM + MaxSpeedMps * Math.Abs(gapS);
        }
    }

    /// <summary>
    /// Moves here, from a list in order of time, the tracklets that carry on where one of its own breaks off.
    /// </summary>
    public void TakeContinuations(List<Tracklet> unassigned)
    {
        unassigned.RemoveAll(tracklet =>
            tracklet.StartS - Around(tracklet).Before?.EndS < MaxBreakS && TryAdd(tracklet));
        for (int index = unassigned.Count - 1; index >= 0; index--)
            if (Around(unassigned[index]).After?.StartS - unassigned[index].EndS < MaxBreakS
                && TryAdd(unassigned[index]))
                unassigned.RemoveAt(index);
    }

    private (int Position, Tracklet? Before, Tracklet? After) Around(Tracklet tracklet)
    {
        int place = IndexAfter(tracklet.StartS);
        return (place, tracklets.ElementAtOrDefault(place - 1), tracklets.ElementAtOrDefault(place));
    }

    private int IndexAfter(double timeS) => starts.BinarySearch(timeS) is var found && found >= 0 ? found + 1 : ~found;
}
