using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.Chases;

/// <summary>Compares what a controller believed with the truth, to name the cause of a failure.</summary>
internal sealed class FailureClassifier(Simulation world, SimulatedRobot robot)
{
    private const int WindowMs = 10_000, FoundAfterMs = 500;
    private const float RightWithin = 0.2f;
    private const float StillM = 0.005f, StillAngle = 0.01f;

    private readonly Queue<(long TimeMs, bool OnWrongTarget, bool Stuck)> _recent = new();
    private Pose _lastPose = robot.Chassis.Pose;
    private long _lastMs, _lastPushingMs, _rightMs;
    private float _lastBearing;
    private bool _found;

    public void Note(float? sighting)
    {
        // A controller may give the bearing as of its frame or as of now.
        Pose pose = robot.Chassis.Pose;
        float bearing = robot.Sight.Bearing;
        bool right = sighting is { } seen
            && MathF.Min(MathF.Abs(seen - bearing), MathF.Abs(seen - _lastBearing)) < RightWithin;
        _rightMs = right ? _rightMs + world.TimeMs - _lastMs : 0;
        _found |= _rightMs >= FoundAfterMs;

        bool still = pose.DistanceTo(_lastPose.Position) < StillM
            && MathF.Abs(Planar.Wrap(pose.Heading - _lastPose.Heading)) < StillAngle;
        _recent.Enqueue(
            (world.TimeMs, sighting is not null && !right, robot.Chassis.PushingMs > _lastPushingMs || still));
        while (world.TimeMs - _recent.Peek().TimeMs >= WindowMs) _recent.Dequeue();
        (_lastMs, _lastPose, _lastPushingMs, _lastBearing) = (world.TimeMs, pose, robot.Chassis.PushingMs, bearing);
    }

    /// <summary>From the last ten seconds. Pushing against a decoy counts as a wrong target, not as stuck.</summary>
    public FailureCause Cause()
    {
        if (_recent.Count(tick => tick.OnWrongTarget) > _recent.Count / 3) return FailureCause.WrongTarget;
        if (_recent.Count(tick => tick.Stuck) > _recent.Count * 3 / 4) return FailureCause.Stuck;
        return _found ? FailureCause.Lost : FailureCause.NeverFound;
    }
}
