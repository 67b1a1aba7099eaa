using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World;

internal enum BodyKind { Box, Target, Decoy, Mover }

internal readonly record struct Paint(byte Red, byte Green, byte Blue)
{
    public override string ToString() => $"#{Red:x2}{Green:x2}{Blue:x2}";
}

/// <summary>An upright block on the floor, painted in two bands. A row of boxes is one body.</summary>
/// <param name="sizeM">Length, width and height. No body is lower than the camera, so no top is ever seen.</param>
internal sealed class Body(BodyKind kind, Vector3 sizeM, Paint lower, Paint upper)
{
    /// <summary>The share of the height that has the lower paint.</summary>
    public const float LowerShare = 0.55f;

    public BodyKind Kind { get; } = kind;
    public Vector3 SizeM { get; } = sizeM;
    public Paint Lower { get; } = lower;
    public Paint Upper { get; } = upper;

    /// <summary>The radius of the circle that holds the body however it is turned.</summary>
    public float RadiusM { get; } = new Vector2(sizeM.X, sizeM.Y).Length() / 2;

    public Footprint Footprint { get; private set; }

    public Pose Pose
    {
        get;
        set
        {
            field = value;
            Vector2 halfSizeM = new Vector2(SizeM.X, SizeM.Y) / 2;
            Footprint = new Footprint(value.Position, Planar.Direction(value.Heading), halfSizeM);
        }
    }

    public Vector2 Position => Footprint.Centre;

    /// <summary>Metres a second.</summary>
    public Vector2 Velocity { get; private set; }

    public bool IsFixed => Kind is BodyKind.Box or BodyKind.Decoy;

    public void MoveTo(Pose pose, float stepS) => (Velocity, Pose) = ((pose.Position - Position) / stepS, pose);
}
