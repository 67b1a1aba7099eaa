using BioTrack.Files;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>Decides which tracks are the robot and which the target.</summary>
internal sealed class Cast(List<Trail> trails, double offsetS, string source)
{
    // What goes less far is a moved box, or a ghost where something stood in the background.
    private const double MinReachM = 0.1;
    private const double MinRivalS = 1;
    private const double AimedAt = Math.PI / 18;

    private readonly List<Trail> spare = [.. trails.OrderBy(trail => trail.StartS)];

    /// <summary>Other objects that moved while the target did, and so might be the target.</summary>
    public long[] Rivals { get; private set; } = [];

    public Route Named(long[] ids, string option)
    {
        foreach (long id in ids.Where(id => !spare.Exists(trail => trail.Id == id)))
        {
            throw new InputException(trails.Exists(trail => trail.Id == id)
                ? $"{option} {id}: one object cannot be both the robot and the target."
                : $"{option} {id}: {source} has no such obj_id.");
        }

        return Take(
            spare.Where(trail => ids.Contains(trail.Id)).OrderByDescending(trail => trail.DurationS), mustReach: false);
    }

    /// <summary>The trails that match the wheels better than any other, for most of the time that they last.</summary>
    public Route Robot(List<Manoeuvre> manoeuvres)
    {
        Route robot = Take(Alignment.Matches(manoeuvres, spare, offsetS).CountBy(match => match.Seen)
            .Where(wins => 2 * wins.Value >= manoeuvres.Count(driven => driven.Likeness(wins.Key, offsetS) is not null))
            .OrderByDescending(wins => wins.Value).Select(wins => wins.Key));
        robot.TakeSequels(spare);
        return robot;
    }

    /// <summary>What else moved during the log. Among several, the one that the robot was after for longest.</summary>
    public Route Target(List<Poses> poses)
    {
        (double fromS, double toS) = (poses[0].Stint.Path.StartS + offsetS, poses[^1].Stint.Path.EndS + offsetS);
        List<Trail> present = spare.FindAll(trail => trail.EndS >= fromS && trail.StartS <= toS);
        List<Trail> moving = present.FindAll(trail => trail.ReachM > MinReachM);
        Route target = Take(
            (moving.Count > 0 ? moving : present).OrderByDescending(trail => (TicksAfter(trail), trail.DurationS)));
        target.TakeSequels(spare);
        Rivals = [.. moving.Intersect(spare).Where(trail => trail.DurationS > MinRivalS).Select(trail => trail.Id)
            .Except(target.Ids)];
        return target;

        int TicksAfter(Trail trail) => poses.Sum(stint => stint.Stint.Beliefs.Count(belief =>
            trail.Covers(belief.TimeS + offsetS, belief.TimeS + offsetS) && stint.At(belief.TimeS) is { } pose
            && Math.Abs(Poses.Bearing(pose, trail.At(belief.TimeS + offsetS)) - belief.Bearing) < AimedAt));
    }

    private Route Take(IEnumerable<Trail> likeliestFirst, bool mustReach = true)
    {
        var route = new Route();
        foreach (Trail trail in likeliestFirst.ToList())
            if (route.TryAdd(trail, mustReach)) spare.Remove(trail);
        return route;
    }
}
