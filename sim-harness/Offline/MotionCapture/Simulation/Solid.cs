using System.Numerics;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>A body or the robot, as seen from above: an upright block or drum on the floor.</summary>
internal sealed record Solid(Footprint Footprint, float HeightM, Paint Lower, Paint Upper, bool IsRound = false)
{
    private const float RobotHeightM = 0.08f;
    private const float SideShade = 0.75f;

    public IEnumerable<Vec3> Corners =>
        Footprint.Corners.SelectMany(corner => (Vec3[])[new(corner.X, corner.Y, 0), new(corner.X, corner.Y, HeightM)]);

    public static Solid Of(Body body) => new(body.Footprint, body.SizeM.Z, body.Lower, body.Upper);

    public static Solid Of(Chassis robot) => new(
        new Footprint(robot.Pose.Position, Vector2.UnitX, new Vector2(Chassis.RadiusM)),
        RobotHeightM, new Paint(30, 30, 30), new Paint(20, 190, 190), IsRound: true);

    /// <summary>The height at which a ray from above meets it, and the colour there.</summary>
    /// <param name="lean">How far the ray goes sideways for each metre that it falls.</param>
    public (float HeightM, Vector3 Colour)? Meet(Vector2 onFloor, Vector2 lean)
    {
        Vector2 atTop = onFloor - lean * HeightM;
        float fallM = IsRound ? FallToDrum(atTop - Footprint.Centre, lean) : Footprint.Hit(atTop, lean, out _);
        if (!(fallM < HeightM)) return null;
        Paint paint = HeightM - fallM > Body.LowerShare * HeightM ? Upper : Lower;
        return (HeightM - fallM, new Vector3(paint.Red, paint.Green, paint.Blue) * (fallM > 0 ? SideShade : 1));
    }

    private float FallToDrum(Vector2 from, Vector2 lean)
    {
        float outside = from.LengthSquared() - Footprint.HalfSize.X * Footprint.HalfSize.X;
        float closing = -Vector2.Dot(from, lean);
        if (outside <= 0) return 0;
        return closing > 0
            ? outside / (closing + MathF.Sqrt(closing * closing - outside * lean.LengthSquared()))
            : Footprint.Missed;
    }
}
