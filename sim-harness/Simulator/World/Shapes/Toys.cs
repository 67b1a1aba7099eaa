using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Shapes;

/// <summary>
/// Builds targets and their look-alikes. The numbers are proportions, as fractions of the toy's size.
/// </summary>
internal static class Toys
{
    private static readonly Paint Tyre = new(22, 22, 24), Glass = new(45, 55, 65), Trim = new(225, 225, 220);

    /// <param name="seed">Decides the details. Toys built from one seed are alike.</param>
    public static Body Build(BodyKind kind, TargetSpec spec, int seed)
    {
        var random = new SeededRandom(seed, "toy");
        (Vector3 size, Paint lower, Paint upper) = (spec.SizeM, spec.LowerColour, spec.UpperColour);
        var block = new Body(kind, size, lower, upper) { Gloss = spec.Gloss };
        return spec.Shape switch
        {
            TargetShape.Ball => block.As(
                Shape.Ball,
                [Part.Sphere(new Vector3(0, 0, size.Z / 2), size.Z / 2, lower) with { UpperPaint = upper }]),
            TargetShape.Car => block.As(Shape.Car, Car(size, lower, upper, random)),
            TargetShape.Toy => block.As(Shape.Toy, Figure(size, lower, upper, random)),
            _ => block,
        };
    }

    /// <summary>
    /// A patch of the toy's own colours, seen from the side: the least and the greatest X and Z, as fractions of
    /// its size.
    /// </summary>
    public static (Vector2 From, Vector2 To) ColourPatch(TargetShape shape) => shape switch
    {
        TargetShape.Ball => (new Vector2(-0.24f, 0.24f), new Vector2(0.24f, 0.76f)),
        TargetShape.Car => (new Vector2(-0.14f, 0.3f), new Vector2(0.1f, 0.92f)),
        TargetShape.Toy => (new Vector2(0.05f, 0.3f), new Vector2(0.27f, 0.88f)),
        _ => (new Vector2(-0.25f, 0.1f), new Vector2(0.25f, 0.9f)),
    };

    /// <summary>A body that rides clear of the floor on dark wheels, under a cabin with a windscreen.</summary>
    private static Part[] Car(Vector3 size, Paint lower, Paint upper, SeededRandom random)
    {
        float waist = random.Between(0.6f, 0.7f), back = random.Between(-0.45f, -0.22f);
        float wheelM = MathF.Min(size.Z * random.Between(0.22f, 0.28f), MathF.Min(size.X, size.Y) / 4);
        float axleM = (0.42f * size.X) - wheelM, hubM = (size.Y / 2) - wheelM;
        return
        [
            Part.Box(size, new Vector3(-0.5f, -0.42f, 0.18f), new Vector3(0.5f, 0.42f, waist), lower),
            Part.Box(size, new Vector3(back, -0.36f, waist), new Vector3(0.16f, 0.36f, 1), upper),
            Part.Box(size, new Vector3(0.16f, -0.33f, waist), new Vector3(0.22f, 0.33f, 0.92f), Glass),
            .. from ahead in (float[])[axleM, -axleM]
               from left in (float[])[hubM, -hubM]
               select Part.Sphere(new Vector3(ahead, left, wheelM), wheelM, Tyre),
        ];
    }

    /// <summary>A wind-up animal or engine: feet, a trunk, a head of some form toward the front, and a tail.</summary>
    private static Part[] Figure(Vector3 size, Paint lower, Paint upper, SeededRandom random)
    {
        const float HeadAhead = 0.16f;
        float feet = random.Between(0.1f, 0.26f), neck = random.Between(0.52f, 0.62f);
        Paint detail = random.Chance(0.5f) ? Tyre : Trim;
        float headM = MathF.Min(MathF.Max((1 - neck) / 2 * size.Z * 1.2f, 0.19f * size.X), 0.45f * size.Y);
        Part head = random.Below(3) switch
        {
            0 => Part.Sphere(new Vector3(HeadAhead * size.X, 0, size.Z - headM), headM, upper),
            1 => Part.Cylinder(HeadAhead * size.X, headM, neck * size.Z, size.Z, upper),
            _ => Part.Box(size, new Vector3(-0.04f, -0.3f, neck), new Vector3(0.38f, 0.3f, 1), upper),
        };
        return
        [
            Part.Box(size, new Vector3(0.08f, -0.5f, 0), new Vector3(0.5f, 0.5f, feet), Tyre),
            Part.Box(size, new Vector3(-0.4f, -0.5f, 0), new Vector3(-0.08f, 0.5f, feet), Tyre),
            Part.Box(size, new Vector3(-0.38f, -0.44f, feet), new Vector3(0.42f, 0.44f, neck), lower),
            head,
            Part.Box(size, new Vector3(-0.5f, -0.15f, neck - 0.15f), new Vector3(-0.38f, 0.15f, neck + 0.2f), detail),
        ];
    }
}
