using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Shapes;

/// <summary>Builds what stands about in a room. Sizes are metres, and the other numbers are proportions.</summary>
internal static class Furniture
{
    private const float SeatThicknessM = 0.03f;

    private static readonly Paint Label = new(235, 235, 228), Dark = new(28, 28, 30);

    /// <summary>Its length is then its diameter.</summary>
    public static bool IsRound(Shape shape) => shape is Shape.Bin or Shape.Leg;

    public static Paint UsualColour(Shape shape) => Kind(shape).Colour;

    public static Vector3 UsualSize(Shape shape) => (Kind(shape).Least + Kind(shape).Most) / 2;

    public static Vector3 AnySize(Shape shape, SeededRandom random)
    {
        (Vector3 least, Vector3 most, _) = Kind(shape);
        return new(random.Between(least.X, most.X), random.Between(least.Y, most.Y), random.Between(least.Z, most.Z));
    }

    /// <summary>A chair is one block until it has been placed and <see cref="Solids"/> has taken it apart.</summary>
    public static Body Build(Shape shape, Vector3 size, Paint paint, SeededRandom random)
    {
        if (IsRound(shape)) size.Y = size.X;
        var block = new Body(BodyKind.Box, size, paint, paint);
        return shape switch
        {
            Shape.Carton => block.As(shape, Carton(size, paint, random)),
            Shape.Bag => block.As(shape, Bag(size, paint, random)),
            Shape.Bin => block.As(shape, Bin(size, paint, random)),
            Shape.Shoe => block.As(shape, Shoe(size, paint, random)),
            Shape.Leg => block.As(shape, [Part.Cylinder(0, size.X / 2, 0, size.Z, paint)]),
            Shape.Fence => block.As(shape, Fence(size, paint)),
            Shape.Books => block.As(shape, Books(size, paint)),
            Shape.Chair => block.As(shape, []),
            _ => block,
        };
    }

    /// <summary>
    /// What can be hit: a chair's four legs, between which the robot may pass, or else the body itself.
    /// </summary>
    public static Body[] Solids(Body placed, SeededRandom random)
    {
        if (placed.Shape != Shape.Chair) return [placed];
        (Vector3 size, Paint paint) = (placed.SizeM, placed.Lower);
        float thicknessM = random.Between(0.016f, 0.045f);
        var legSize = new Vector3(thicknessM, thicknessM, size.Z - SeatThicknessM);
        Body[] legs = [.. Enumerable.Range(0, 4).Select(_ => Build(Shape.Leg, legSize, paint, random))];
        Vector2[] places = placed.Footprint.Grown(-thicknessM / 2).Corners;

        // The seat is out of the robot's reach, so it only needs drawing. The first leg carries it.
        var seat = new Part(
            PartForm.Box,
            new Vector3((placed.Position - places[0]).Into(placed.Footprint.Axis), size.Z - (SeatThicknessM / 2)),
            new Vector3(size.X, size.Y, SeatThicknessM) / 2,
            paint);
        legs[0] = legs[0].As(Shape.Leg, [.. legs[0].Parts, seat]);
        foreach ((Body leg, Vector2 place) in legs.Zip(places)) leg.Pose = placed.Pose with { Position = place };
        return legs;
    }

    private static (Vector3 Least, Vector3 Most, Paint Colour) Kind(Shape shape) => shape switch
    {
        Shape.Carton => (new(0.2f, 0.15f, 0.12f), new(0.45f, 0.3f, 0.38f), new(175, 138, 95)),
        Shape.Bag => (new(0.25f, 0.14f, 0.16f), new(0.5f, 0.28f, 0.42f), new(50, 60, 85)),
        Shape.Bin => (new(0.15f, 0.15f, 0.22f), new(0.3f, 0.3f, 0.45f), new(150, 152, 155)),
        Shape.Shoe => (new(0.2f, 0.08f, 0.045f), new(0.3f, 0.11f, 0.11f), new(70, 50, 40)),
        Shape.Chair => (new(0.36f, 0.36f, 0.42f), new(0.5f, 0.5f, 0.48f), new(105, 70, 45)),
        Shape.Leg => (new(0.03f, 0.03f, 0.4f), new(0.03f, 0.03f, 0.4f), new(105, 70, 45)),
        Shape.Fence => (new(0.5f, 0.02f, 0.15f), new(0.9f, 0.03f, 0.3f), new(215, 215, 208)),
        Shape.Books => (new(0.3f, 0.14f, 0.03f), new(0.6f, 0.2f, 0.055f), new(110, 60, 60)),
        _ => (new(0.3f, 0.2f, 0.25f), new(0.3f, 0.2f, 0.25f), new(200, 35, 35)),
    };

    /// <summary>Slats about as wide as the gaps between them, on a low rail.</summary>
    private static Part[] Fence(Vector3 size, Paint paint)
    {
        const float PitchM = 0.07f, Rail = 0.06f;
        int slats = Math.Max(2, (int)MathF.Round(size.X / PitchM));
        float width = 1f / ((2 * slats) - 1);
        return
        [
            Part.Layer(size, 0, Rail, paint),
            .. from slat in Enumerable.Range(0, slats)
               let start = (2 * slat * width) - 0.5f
               select Part.Box(size, new Vector3(start, -0.3f, Rail), new Vector3(start + width, 0.3f, 1), paint),
        ];
    }

    /// <summary>A row of books lying flat: pages between two covers.</summary>
    private static Part[] Books(Vector3 size, Paint paint) =>
        [Part.Layer(size, 0, 0.15f, paint), Part.Layer(size, 0.15f, 0.85f, Label), Part.Layer(size, 0.85f, 1, paint)];

    /// <summary>A strip of tape round it and a label, each standing out a little so that it is drawn first.</summary>
    private static Part[] Carton(Vector3 size, Paint paint, SeededRandom random)
    {
        const float Proud = 0.502f;
        float labelAt = random.Between(-0.4f, 0.1f), labelFoot = random.Between(0.15f, 0.55f);
        return
        [
            Part.Layer(size, 0, 1, paint),
            Part.Box(size, new Vector3(-Proud, -0.1f, 0), new Vector3(Proud, 0.1f, 1), paint.Scaled(0.85f)),
            Part.Box(
                size,
                new Vector3(labelAt, -Proud, labelFoot),
                new Vector3(labelAt + 0.28f, Proud, labelFoot + 0.25f),
                random.Chance(0.5f) ? Label : paint.Scaled(0.45f)),
        ];
    }

    /// <summary>Two soft ends of unequal height, a middle, and a strap.</summary>
    private static Part[] Bag(Vector3 size, Paint paint, SeededRandom random)
    {
        float endM = MathF.Min(size.X, size.Y) / 2, reachM = (size.X / 2) - endM, strap = random.Between(-0.2f, 0.1f);
        return
        [
            Part.Cylinder(reachM, endM, 0, size.Z * random.Between(0.55f, 0.9f), paint.Scaled(0.9f)),
            Part.Cylinder(-reachM, endM, 0, size.Z * random.Between(0.55f, 0.9f), paint.Scaled(1.08f)),
            Part.Box(size, new Vector3(-0.27f, -0.49f, 0), new Vector3(0.27f, 0.49f, 0.94f), paint),
            Part.Box(size, new Vector3(strap, -0.5f, 0), new Vector3(strap + 0.08f, 0.5f, 1), Dark),
        ];
    }

    private static Part[] Bin(Vector3 size, Paint paint, SeededRandom random)
    {
        float radiusM = size.X / 2, footM = 0.06f * size.Z, lidM = 0.92f * size.Z;
        Paint ends = random.Chance(0.4f) ? Dark : paint.Scaled(0.9f);
        return
        [
            Part.Cylinder(0, radiusM, 0, footM, ends),
            Part.Cylinder(0, 0.97f * radiusM, footM, lidM, paint),
            Part.Cylinder(0, radiusM, lidM, size.Z, ends),
        ];
    }

    /// <summary>A sole, a low toe and a higher heel.</summary>
    private static Part[] Shoe(Vector3 size, Paint paint, SeededRandom random) =>
    [
        Part.Layer(size, 0, 0.2f, random.Chance(0.35f) ? Label : Dark),
        Part.Box(size, new Vector3(-0.05f, -0.45f, 0.2f), new Vector3(0.48f, 0.45f, 0.55f), paint),
        Part.Box(size, new Vector3(-0.48f, -0.42f, 0.2f), new Vector3(-0.05f, 0.42f, 1), paint),
    ];
}
