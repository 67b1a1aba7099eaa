using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>
/// The ground truth of what one robot's camera can see of one target, and of whether it has caught it.
/// </summary>
internal sealed class Sight(Chassis robot, Body target, Body[] bodies, OpticsSpec optics)
{
    public const float CaptureDistanceM = 0.2f;

    // A wider lens does not make a capture easier.
    private const float CaptureHalfAngle = Lens.HalfAngle;

    private readonly float _halfAngle = Lens.HalfAngle * (optics.ViewDeg / OpticsSpec.Ideal.ViewDeg);

    // The camera looks over what is lower than itself, and past a leg or through a fence.
    private readonly Footprint[] _boxes =
    [
        .. bodies.Where(body => body is { Kind: BodyKind.Box, Shape: not (Shape.Leg or Shape.Fence) })
            .Where(body => body.SizeM.Z >= optics.HeightM)
            .Select(body => body.Footprint),
    ];

    public Body Target => target;

    /// <summary>The robot's place.</summary>
    public Vector2 From => robot.Pose.Position;

    /// <summary>Of the target's centre from the axle's, now: radians to the left of the robot's heading.</summary>
    public float Bearing => robot.Pose.BearingTo(target.Position);

    public float RangeM => robot.Pose.DistanceTo(target.Position);

    /// <summary>The target's centre is within the camera's angle, with no box before it.</summary>
    public bool InView { get; private set; }

    /// <summary>Boxes cover all of the target, whichever way the robot faces.</summary>
    public bool Hidden => HiddenForMs > 0;

    /// <summary>How long the present spell behind boxes has lasted.</summary>
    public int HiddenForMs { get; private set; }

    public long? FirstInViewMs { get; private set; }

    /// <summary>When the target was first in view and within reach.</summary>
    public long? CapturedMs { get; private set; }

    /// <summary>
    /// How much of the target, taken as a block, is within the camera's angle and behind no other body, now.
    /// </summary>
    public float VisibleFraction
    {
        get
        {
            const int Strips = 12;
            var lens = robot.Pose with
            {
                Position = robot.Pose.Position + (Planar.Direction(robot.Pose.Heading) * optics.AheadM),
            };
            Vector2 across = (target.Position - lens.Position).Unit().Left();
            across *= target.IsRound ? target.RadiusM : target.Footprint.Reach(across);
            float visible = 0;
            for (int strip = 0; strip < Strips; strip++)
            {
                Vector2 place = target.Position + (across * (((2f * strip + 1) / Strips) - 1));
                if (MathF.Abs(lens.BearingTo(place)) <= _halfAngle) visible += UncoveredFraction(lens.Position, place);
            }

            return visible / Strips;
        }
    }

    public void Update(long timeMs)
    {
        float offAxis = MathF.Abs(Bearing);
        InView = offAxis <= _halfAngle && !IsScreened(target.Position);
        HiddenForMs = WouldHide(target.Footprint) ? HiddenForMs + Simulation.ActorStepMs : 0;
        if (InView) FirstInViewMs ??= timeMs;
        if (InView && offAxis <= CaptureHalfAngle && RangeM <= CaptureDistanceM) CapturedMs ??= timeMs;
    }

    /// <summary>Whether a box stands between the robot and a point.</summary>
    public bool IsScreened(Vector2 point)
    {
        foreach (Footprint box in _boxes)
            if (box.Blocks(robot.Pose.Position, point)) return true;
        return false;
    }

    public bool WouldHide(Footprint shape) => IsScreened(shape.Centre) && Array.TrueForAll(shape.Corners, IsScreened);

    /// <summary>The fraction of the target's height that shows above all that stands before a place.</summary>
    private float UncoveredFraction(Vector2 lens, Vector2 place)
    {
        float coveredM = 0;
        foreach (Body body in robot.Surroundings)
        {
            if (body == target || !body.Footprint.Blocks(lens, place)) continue;
            foreach (Part part in body.Parts)
            {
                (float from, float to) = part.On(body.Footprint).Crossing(lens, place - lens, out _);
                if (from >= MathF.Min(to, 1) || part.Centre.Z - part.HalfSize.Z > optics.HeightM) continue;
                float overM = part.Centre.Z + part.HalfSize.Z - optics.HeightM;
                float edge = overM > 0 ? from : MathF.Min(to, 1);
                coveredM = MathF.Max(coveredM, optics.HeightM + (overM / edge));
            }
        }

        return MathF.Max(0, 1 - (coveredM / target.SizeM.Z));
    }
}
