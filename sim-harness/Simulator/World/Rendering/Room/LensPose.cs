using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>Where the lens is in the arena, and the unit vector along which the robot faces.</summary>
internal readonly record struct LensPose(Vector2 Position, Vector2 Ahead)
{
    /// <summary>A footprint as measured from the lens: X ahead and Y left.</summary>
    public Footprint Of(Footprint footprint) =>
        new((footprint.Centre - Position).Into(Ahead), footprint.Axis.Into(Ahead), footprint.HalfSize);

    /// <summary>A column's direction in the arena, for each metre of depth.</summary>
    public Vector2 Ray(float slope) => Ahead + (Ahead.Left() * slope);
}
