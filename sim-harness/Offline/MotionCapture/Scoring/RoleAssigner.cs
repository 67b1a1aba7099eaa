using BioTrack.Files;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>Decides which tracks are the robot and which the target.</summary>
internal sealed class RoleAssigner(List<Tracklet> tracklets, double offsetS, string source)
{
    // What goes less far is a moved box, or a ghost where something stood in the background.
    private const double MinDisplacementM = 0.1;
    private const double MinCandidateS = 1;
    private const double AimedAt = Math.PI / 18;

    private readonly List<Tracklet> unassigned = [.. tracklets.OrderBy(tracklet => tracklet.StartS)];

    /// <summary>Other objects that moved while the target did, and so might be the target.</summary>
    public long[] OtherCandidates { get; private set; } = [];

    public ObjectTrajectory Named(long[] ids, string option)
    {
        foreach (long id in ids.Where(id => !unassigned.Exists(tracklet => tracklet.Id == id)))
        {
            throw new InputException(tracklets.Exists(tracklet => tracklet.Id == id)
                ? $"{option} {id}: one object cannot be both the robot and the target."
                : $"{option} {id}: {source} has no such obj_id.");
        }

        return Take(
            unassigned.Where(tracklet => ids.Contains(tracklet.Id))
                .OrderByDescending(tracklet => tracklet.DurationS), mustReach: false);
    }

    /// <summary>
    /// The tracklets that match the wheels better than any other, for most of the time that they last.
    /// </summary>
    public ObjectTrajectory Robot(List<OdometryWindow> windows)
    {
        ObjectTrajectory robot = Take(TimeAlignment.Matches(windows, unassigned, offsetS).CountBy(match => match.Seen)
            .Where(wins => 2 * wins.Value >= windows.Count(driven => driven.Similarity(wins.Key, offsetS) is not null))
            .OrderByDescending(wins => wins.Value).Select(wins => wins.Key));
        robot.TakeContinuations(unassigned);
        return robot;
    }

    /// <summary>What else moved during the log. Among several, the one that the robot was after for longest.</summary>
    public ObjectTrajectory Target(List<MeasuredPoses> poses)
    {
        (double fromS, double toS) = (poses[0].Segment.Path.StartS + offsetS, poses[^1].Segment.Path.EndS + offsetS);
        List<Tracklet> present = unassigned.FindAll(tracklet => tracklet.EndS >= fromS && tracklet.StartS <= toS);
        List<Tracklet> moving = present.FindAll(tracklet => tracklet.MaxDisplacementM > MinDisplacementM);
        ObjectTrajectory target = Take(
            (moving.Count > 0 ? moving : present)
                .OrderByDescending(tracklet => (TicksAimedAt(tracklet), tracklet.DurationS)));
        target.TakeContinuations(unassigned);
        OtherCandidates = [.. moving.Intersect(unassigned).Where(tracklet => tracklet.DurationS > MinCandidateS)
            .Select(tracklet => tracklet.Id)
            .Except(target.Ids)];
        return target;

        int TicksAimedAt(Tracklet tracklet) => poses.Sum(segment => segment.Segment.Ticks.Count(tick =>
            tracklet.Covers(tick.TimeS + offsetS, tick.TimeS + offsetS) && segment.At(tick.TimeS) is { } pose
            && Math.Abs(MeasuredPoses.Bearing(pose, tracklet.At(tick.TimeS + offsetS)) - tick.Bearing) < AimedAt));
    }

    private ObjectTrajectory Take(IEnumerable<Tracklet> likeliestFirst, bool mustReach = true)
    {
        var trajectory = new ObjectTrajectory();
        foreach (Tracklet tracklet in likeliestFirst.ToList())
            if (trajectory.TryAdd(tracklet, mustReach)) unassigned.Remove(tracklet);
        return trajectory;
    }
}
