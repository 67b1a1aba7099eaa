using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// One object's way through the footage: its trails, one after another. A track breaks where a box hides it.
/// </summary>
internal sealed class Route
{
    // How far an object can be from where it vanished.
    private const double SlackM = 0.15, MaxSpeedMps = 0.7;

    private const double MaxOverlapS = 0.5;
    private const double MaxBreakS = 1;

    private readonly List<Trail> trails = [];
    private readonly List<double> starts = [];

    public IReadOnlyList<Trail> Trails => trails;
    public long[] Ids => [.. trails.Select(trail => trail.Id).Distinct()];

    public Complex? At(double timeS)
    {
        int after = IndexAfter(timeS);
        return after > 0 && trails[after - 1].Covers(timeS, timeS) ? trails[after - 1].At(timeS) : null;
    }

    /// <summary>
    /// Adds a trail unless the object was elsewhere at the time or, if asked, could not have got there.
    /// </summary>
    public bool TryAdd(Trail trail, bool mustReach = true)
    {
        (int place, Trail? before, Trail? after) = Around(trail);
        if (!Joins(before, trail) || !Joins(trail, after)) return false;
        trails.Insert(place, trail);
        starts.Insert(place, trail.StartS);
        return true;

        bool Joins(Trail? first, Trail? second)
        {
            if (first is null || second is null) return true;
            double gapS = second.StartS - first.EndS;
            if (-gapS > Math.Min(MaxOverlapS, Math.Min(first.DurationS, second.DurationS) / 2)) return false;
            return !mustReach
                || (second.At(second.StartS) - first.At(first.EndS)).Magnitude < SlackM + MaxSpeedMps * Math.Abs(gapS);
        }
    }

    /// <summary>
    /// Moves here, from a list in order of time, the trails that carry on where one of its own breaks off.
    /// </summary>
    public void TakeSequels(List<Trail> spare)
    {
        spare.RemoveAll(trail => trail.StartS - Around(trail).Before?.EndS < MaxBreakS && TryAdd(trail));
        for (int index = spare.Count - 1; index >= 0; index--)
            if (Around(spare[index]).After?.StartS - spare[index].EndS < MaxBreakS && TryAdd(spare[index]))
                spare.RemoveAt(index);
    }

    private (int Place, Trail? Before, Trail? After) Around(Trail trail)
    {
        int place = IndexAfter(trail.StartS);
        return (place, trails.ElementAtOrDefault(place - 1), trails.ElementAtOrDefault(place));
    }

    private int IndexAfter(double timeS) => starts.BinarySearch(timeS) is var found && found >= 0 ? found + 1 : ~found;
}
