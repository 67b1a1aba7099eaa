using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.Chases;

/// <summary>Compares what a controller believed with the truth, to name the cause of a failure.</summary>
internal sealed class FailureClassifier(Simulation world)
{
    private const int WindowTicks = 100, FoundAfterTicks = 5;
    private const float RightWithin = 0.2f;
    private const float StillM = 0.005f, StillAngle = 0.01f;

    private readonly Queue<(bool Fooled, bool Stuck)> _recent = new();
    private Pose _lastPose = world.Robot.Pose;
    private long _lastPushingMs;
    private float _lastBearing;
    private int _rightTicks;
    private bool _found;

    public void Note(float? sighting)
    {
        // A controller may give the bearing as of its frame or as of now.
        Pose pose = world.Robot.Pose;
        float bearing = pose.BearingTo(world.Target.Position);
        bool right = sighting is { } seen
            && MathF.Min(MathF.Abs(seen - bearing), MathF.Abs(seen - _lastBearing)) < RightWithin;
        _rightTicks = right ? _rightTicks + 1 : 0;
        _found |= _rightTicks >= FoundAfterTicks;

        bool still = pose.DistanceTo(_lastPose.Position) < StillM
            && MathF.Abs(Planar.Wrap(pose.Heading - _lastPose.Heading)) < StillAngle;
        _recent.Enqueue((sighting is not null && !right, world.Robot.PushingMs > _lastPushingMs || still));
        if (_recent.Count > WindowTicks) _recent.Dequeue();
        (_lastPose, _lastPushingMs, _lastBearing) = (pose, world.Robot.PushingMs, bearing);
    }

    /// <summary>From the last ten seconds. Pushing against a decoy counts as a wrong target, not as stuck.</summary>
    public FailureCause Verdict()
    {
        if (_recent.Count(tick => tick.Fooled) > _recent.Count / 3) return FailureCause.WrongTarget;
        if (_recent.Count(tick => tick.Stuck) > _recent.Count * 3 / 4) return FailureCause.Stuck;
        return _found ? FailureCause.Lost : FailureCause.NeverFound;
    }
}
