using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>A box is any fixed obstacle, whatever its shape.</summary>
internal enum BodyKind { Box, Target, Decoy, Mover, Robot }

/// <summary>
/// A thing on the floor; unless given a shape, a block painted in two bands. A row of boxes is one body.
/// </summary>
/// <param name="sizeM">Length, width and height.</param>
internal sealed class Body(BodyKind kind, Vector3 sizeM, Paint lower, Paint upper)
{
    /// <summary>The fraction of a block's height that has the lower paint.</summary>
    public const float LowerFraction = 0.55f;

    public BodyKind Kind { get; } = kind;
    public Vector3 SizeM { get; } = sizeM;
    public Paint Lower { get; } = lower;
    public Paint Upper { get; } = upper;
    public Shape Shape { get; private init; }

    /// <summary>From 0 for matt to 1.</summary>
    public float Gloss { get; init; }

    /// <summary>What the camera sees of it. Contacts go by its footprint.</summary>
    public Part[] Parts { get; private init; } = lower == upper
        ? [Part.Layer(sizeM, 0, 1, lower)]
        : [Part.Layer(sizeM, 0, LowerFraction, lower), Part.Layer(sizeM, LowerFraction, 1, upper)];

    /// <summary>The radius of the circle that holds the body however it is turned.</summary>
    public float RadiusM { get; private init; } = new Vector2(sizeM.X, sizeM.Y).Length() / 2;

    public bool IsRound { get; private init; }

    /// <summary>For a round body, the square about it.</summary>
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

    /// <summary>What a collision with it is called.</summary>
    public string Name => (Kind, Shape) switch
    {
        (BodyKind.Box, Shape.Leg) => "chair",
        (BodyKind.Box, not Shape.Block) => Shape.ToString().ToLowerInvariant(),
        _ => Kind.ToString().ToLowerInvariant(),
    };

    /// <summary>A body of the same size and kind in another shape.</summary>
    public Body As(Shape shape, Part[] parts)
    {
        bool isRound = shape is Shape.Ball or Shape.Bin or Shape.Leg or Shape.Robot;
        return new Body(Kind, SizeM, Lower, Upper)
        {
            Shape = shape,
            Parts = parts,
            Gloss = Gloss,
            IsRound = isRound,
            RadiusM = isRound ? SizeM.X / 2 : RadiusM,
        };
    }

    public Vector2 NearestTo(Vector2 point) => !IsRound
        ? Footprint.NearestTo(point)
        : Position + ((point - Position).Unit() * MathF.Min(RadiusM, Vector2.Distance(point, Position)));

    public void MoveTo(Pose pose, float stepS) => (Velocity, Pose) = ((pose.Position - Position) / stepS, pose);
}
