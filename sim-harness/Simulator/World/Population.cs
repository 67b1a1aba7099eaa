using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>The bodies that a scenario asks for.</summary>
internal static class Population
{
    public const float StartGapM = 0.3f;

    // Wide enough for the robot to pass with room on both sides, so nothing is ever walled in.
    private const float AisleM = 0.5f;

    // Furniture leaves gaps that the robot only just fits through.
    private const float FurnitureGapM = 0.2f;

    private static readonly Vector3 SmallMoverSizeM = new(0.10f, 0.08f, 0.07f);
    private static readonly Vector3 LargeMoverSizeM = new(0.40f, 0.30f, 0.35f);
    private static readonly Paint[] SmallMoverPaints =
        [new(40, 160, 70), new(225, 225, 220), new(150, 60, 170), new(35, 35, 38)];
    private static readonly Paint LargeMoverLower = new(70, 75, 95), LargeMoverUpper = new(165, 140, 105);

    /// <summary>Those that the scenario places, in their places.</summary>
    public static IEnumerable<Body> Placed(Scenario scenario, int seed)
    {
        var random = new SeededRandom(seed, "placed");
        foreach (PlacedObstacle obstacle in scenario.Placements.Obstacles)
        {
            Body body = obstacle.Shape is { } shape
                ? Furniture.Build(shape, obstacle.SizeM, obstacle.Colour, random)
                : Toys.Build(BodyKind.Decoy, scenario.Target, seed);
            body.Pose = obstacle.Pose;
            yield return body;
        }
    }

    /// <summary>Those that the seed places, in order, each with the gap that it keeps from the rest.</summary>
    /// <param name="target">Null if it has its place already.</param>
    public static IEnumerable<(Body Body, float GapM)> Drawn(
        Scenario scenario, int seed, Body? target, SeededRandom random)
    {
        (BoxSpec boxes, OthersSpec others) = (scenario.Boxes, scenario.Others);
        for (int row = 0; row < boxes.Rows; row++)
        {
            int count = boxes.MinPerRow + random.Below(boxes.MaxPerRow - boxes.MinPerRow + 1);
            yield return (
                new Body(BodyKind.Box, boxes.SizeM * new Vector3(count, 1, 1), boxes.Colour, boxes.Colour), AisleM);
        }

        foreach ((Shape shape, Paint colour) in scenario.Furniture.Pieces)
        {
            float gapM = shape is Shape.Fence or Shape.Books ? StartGapM : FurnitureGapM;
            yield return (Furniture.Build(shape, Furniture.AnySize(shape, random), colour, random), gapM);
        }

        for (int index = 0; index < others.LookAlikes; index++)
            yield return (
                LookAlike(BodyKind.Box, scenario.Target, index, random.Between(1.1f, 2.2f), random), StartGapM);
        if (target is not null) yield return (target, StartGapM);
        for (int decoy = 0; decoy < others.Decoys; decoy++)
            yield return (Toys.Build(BodyKind.Decoy, scenario.Target, seed), StartGapM);
        for (int mover = 0; mover < others.LargeMovers; mover++)
            yield return (new Body(BodyKind.Mover, LargeMoverSizeM, LargeMoverLower, LargeMoverUpper), StartGapM);
        int firstPaint = random.Below(SmallMoverPaints.Length);
        for (int mover = 0; mover < others.SmallMovers; mover++)
        {
            Paint paint = SmallMoverPaints[(firstPaint + mover) % SmallMoverPaints.Length];
            yield return (new Body(BodyKind.Mover, SmallMoverSizeM, paint, paint), StartGapM);
        }

        for (int index = 0; index < others.MovingLookAlikes; index++)
            yield return (
                LookAlike(BodyKind.Mover, scenario.Target, index, random.Between(0.8f, 1.2f), random), StartGapM);
    }

    /// <summary>A plain block near to one of the target's colours, the lower and the upper by turns.</summary>
    private static Body LookAlike(BodyKind kind, TargetSpec target, int index, float scale, SeededRandom random)
    {
        const float MostTint = 15;
        float Tint() => random.Between(-MostTint, MostTint);
        Paint own = (index % 2 == 0 ? target.LowerColour : target.UpperColour).Scaled(random.Between(0.85f, 1.05f));
        Paint paint = Paint.From(own.Rgb + new Vector4(Tint(), Tint(), Tint(), 0));
        return new Body(kind, target.SizeM * scale, paint, paint);
    }
}
