using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.World;

/// <summary>The referee: what the camera could truly see of the target, and whether it is caught.</summary>
internal sealed class Sight(Chassis robot, Body target, Body[] bodies)
{
    public const float CaptureDistanceM = 0.2f;

    private readonly Footprint[] _boxes = [.. bodies.Where(b => b.Kind == BodyKind.Box).Select(b => b.Footprint)];

    /// <summary>The target's centre is within the camera's angle, with no box before it.</summary>
    public bool InView { get; private set; }

    /// <summary>Boxes cover all of the target, whichever way the robot faces.</summary>
    public bool Hidden => HiddenForMs > 0;

    /// <summary>How long the present spell behind boxes has lasted.</summary>
    public int HiddenForMs { get; private set; }

    /// <summary>All the time spent hidden since the target was first in view.</summary>
    public long HiddenMs { get; private set; }

    public long? FirstInViewMs { get; private set; }

    /// <summary>When the target was first in view and within reach.</summary>
    public long? CapturedMs { get; private set; }

    public void Update(long timeMs)
    {
        InView = MathF.Abs(robot.Pose.BearingTo(target.Position)) <= Lens.HalfAngle && !IsScreened(target.Position);
        HiddenForMs = WouldHide(target.Footprint) ? HiddenForMs + Simulation.ActorStepMs : 0;
        if (InView) FirstInViewMs ??= timeMs;
        if (Hidden && FirstInViewMs is not null) HiddenMs += Simulation.ActorStepMs;
        if (InView && robot.Pose.DistanceTo(target.Position) <= CaptureDistanceM) CapturedMs ??= timeMs;
    }

    /// <summary>Whether a box stands between the camera and a point.</summary>
    public bool IsScreened(Vector2 point)
    {
        foreach (Footprint box in _boxes)
            if (box.Blocks(robot.Pose.Position, point)) return true;
        return false;
    }

    public bool WouldHide(Footprint shape) => IsScreened(shape.Centre) && Array.TrueForAll(shape.Corners, IsScreened);
}
