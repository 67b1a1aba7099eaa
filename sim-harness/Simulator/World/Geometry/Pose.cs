namespace BioTrack.Simulator.World.Geometry;

/// <summary>A place in metres from the arena's centre, and a heading in radians counter-clockwise from +X.</summary>
internal readonly record struct Pose(Vector2 Position, float Heading)
{
    /// <summary>The angle from the heading to a point; positive to the left.</summary>
    public float BearingTo(Vector2 point) => Planar.Wrap((point - Position).Angle() - Heading);

    public float DistanceTo(Vector2 point) => Vector2.Distance(Position, point);
}
