using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Shapes;

internal enum Shape { Block, Ball, Car, Toy, Carton, Bag, Bin, Shoe, Chair, Leg, Fence, Books, Robot }

/// <summary>A cylinder stands upright.</summary>
internal enum PartForm { Box, Cylinder, Sphere }

/// <summary>One solid of a body, in metres from the middle of the body's base: X ahead, Y left, Z up.</summary>
/// <param name="HalfSize">For a round part, X and Y are both its radius.</param>
internal readonly record struct Part(PartForm Form, Vector3 Centre, Vector3 HalfSize, Paint Paint)
{
    /// <summary>The paint of a sphere's upper half.</summary>
    public Paint UpperPaint { get; init; } = Paint;

    /// <summary>The radius of the circle that holds the part, seen from above.</summary>
    public float RadiusM => Form == PartForm.Box ? HalfSize.AsVector4().AsVector2().Length() : HalfSize.X;

    /// <summary>Its own footprint, given that of its body.</summary>
    public Footprint On(Footprint body) => new(
        body.Centre + new Vector2(Centre.X, Centre.Y).OutOf(body.Axis), body.Axis, new Vector2(HalfSize.X, HalfSize.Y));

    /// <summary>A box between two corners, given as fractions of a body's size: X and Y from -0.5 to 0.5.</summary>
    public static Part Box(Vector3 sizeM, Vector3 from, Vector3 to, Paint paint) =>
        new(PartForm.Box, (from + to) / 2 * sizeM, (to - from) / 2 * sizeM, paint);

    /// <summary>A box over a body's whole footprint, between two fractions of its height.</summary>
    public static Part Layer(Vector3 sizeM, float from, float to, Paint paint) =>
        Box(sizeM, new Vector3(-0.5f, -0.5f, from), new Vector3(0.5f, 0.5f, to), paint);

    public static Part Cylinder(float aheadM, float radiusM, float bottomM, float topM, Paint paint) => new(
        PartForm.Cylinder,
        new Vector3(aheadM, 0, (bottomM + topM) / 2),
        new Vector3(radiusM, radiusM, (topM - bottomM) / 2),
        paint);

    public static Part Sphere(Vector3 centreM, float radiusM, Paint paint) =>
        new(PartForm.Sphere, centreM, new Vector3(radiusM), paint);
}
