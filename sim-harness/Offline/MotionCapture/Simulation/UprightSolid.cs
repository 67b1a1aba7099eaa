using System.Numerics;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>A body or the robot, as seen from above: an upright block or drum on the floor.</summary>
internal sealed record UprightSolid(Footprint Footprint, float HeightM, Paint Lower, Paint Upper, bool IsRound = false)
{
    private const float RobotHeightM = 0.08f;
    private const float SideShade = 0.75f;

    public IEnumerable<Vec3> Corners =>
        Footprint.Corners.SelectMany(corner => (Vec3[])[new(corner.X, corner.Y, 0), new(corner.X, corner.Y, HeightM)]);

    public static UprightSolid Of(Body body) => new(body.Footprint, body.SizeM.Z, body.Lower, body.Upper);

    public static UprightSolid Of(Chassis robot) => new(
        new Footprint(robot.Pose.Position, Vector2.UnitX, new Vector2(Chassis.RadiusM)),
        RobotHeightM, new Paint(30, 30, 30), new Paint(20, 190, 190), IsRound: true);

    /// <summary>The height at which a ray from above meets it, and the colour there.</summary>
    /// <param name="slant">How far the ray goes sideways for each metre that it falls.</param>
    public (float HeightM, Vector3 Colour)? Intersect(Vector2 onFloor, Vector2 slant)
    {
        Vector2 atTop = onFloor - slant * HeightM;
        float dropM = IsRound ? DropToCylinder(atTop - Footprint.Centre, slant) : Footprint.Hit(atTop, slant, out _);
        if (!(dropM < HeightM)) return null;
        Paint paint = HeightM - dropM > Body.LowerFraction * HeightM ? Upper : Lower;
        return (HeightM - dropM, new Vector3(paint.Red, paint.Green, paint.Blue) * (dropM > 0 ? SideShade : 1));
    }

    private float DropToCylinder(Vector2 from, Vector2 slant)
    {
        float outside = from.LengthSquared() - Footprint.HalfSize.X * Footprint.HalfSize.X;
        float closing = -Vector2.Dot(from, slant);
        if (outside <= 0) return 0;
        return closing > 0
            ? outside / (closing + MathF.Sqrt(closing * closing - outside * slant.LengthSquared()))
            : Footprint.Missed;
    }
}
