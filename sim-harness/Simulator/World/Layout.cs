using BioTrack.Files;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>Where everything starts, drawn from the seed.</summary>
internal sealed record Layout(Pose Robot, Body Target, Body[] Bodies)
{
    // Wide enough for the robot to pass with room on both sides, so nothing is ever walled in.
    private const float AisleM = 0.5f;
    private const float StartGapM = 0.3f;

    // Furniture leaves gaps that the robot only just fits through.
    private const float FurnitureGapM = 0.2f;
    private const int Attempts = 300;

    private static readonly Vector3 SmallMoverSizeM = new(0.10f, 0.08f, 0.07f);
    private static readonly Vector3 LargeMoverSizeM = new(0.40f, 0.30f, 0.35f);
    private static readonly Paint[] SmallMoverPaints =
        [new(40, 160, 70), new(225, 225, 220), new(150, 60, 170), new(35, 35, 38)];
    private static readonly Paint LargeMoverLower = new(70, 75, 95), LargeMoverUpper = new(165, 140, 105);

    /// <param name="targetStart">Where the target must start, if its path is given.</param>
    public static Layout Draw(Scenario scenario, int seed, Vector2? targetStart = null)
    {
        var random = new SeededRandom(seed, "layout");
        for (int attempt = 0; attempt < Attempts; attempt++)
            if (TryDraw(scenario, seed, random, targetStart) is { } layout) return layout;
        throw new InputException(
            $"{scenario.Source}: the arena has no room for all this. Raise arena.size_m, or lower boxes.rows, "
            + "target.start_distance_m or the counts under [furniture] and [others].");
    }

    private static Layout? TryDraw(Scenario scenario, int seed, SeededRandom random, Vector2? targetStart)
    {
        List<Body> bodies = [];
        float half = scenario.ArenaSizeM / 2;
        Pose AnyPose() => new(new Vector2(random.Between(-half, half), random.Between(-half, half)), random.Angle());

        foreach (Body body in NewBodies(scenario, seed, random))
        {
            float gap = body.Kind != BodyKind.Box ? StartGapM : body.Shape == Shape.Block ? AisleM : FurnitureGapM;
            int tries = 0;
            float withinM = body.Kind == BodyKind.Target && targetStart is not null ? float.MaxValue : half;
            do
            {
                if (++tries > Attempts) return null;
                body.Pose = AnyPose();
                if (body.Kind == BodyKind.Target && targetStart is { } start)
                    body.Pose = body.Pose with { Position = start };
            }
            while (!HasRoom(body, gap, bodies, withinM));
            bodies.Add(body);
        }

        Body target = bodies.Single(body => body.Kind == BodyKind.Target);
        for (int tries = 0; tries < Attempts; tries++)
        {
            Pose robot = AnyPose();
            bool Clear(Body body) => body.Footprint.DistanceTo(robot.Position) >= StartGapM
                && (body == target || !scenario.Target.StartsInSight
                    || !body.Footprint.Blocks(robot.Position, target.Position));
            if (robot.Position == robot.Position.Within(half - StartGapM)
                && robot.DistanceTo(target.Position) >= scenario.Target.StartDistanceM
                && bodies.All(Clear))
                return new Layout(robot, target, [.. bodies.SelectMany(body => Furniture.Solids(body, random))]);
        }

        return null;
    }

    private static IEnumerable<Body> NewBodies(Scenario scenario, int seed, SeededRandom random)
    {
        (BoxSpec boxes, TargetSpec target, OthersSpec others) = (scenario.Boxes, scenario.Target, scenario.Others);
        for (int row = 0; row < boxes.Rows; row++)
        {
            int count = boxes.MinPerRow + random.Below(boxes.MaxPerRow - boxes.MinPerRow + 1);
            yield return new Body(BodyKind.Box, boxes.SizeM * new Vector3(count, 1, 1), boxes.Colour, boxes.Colour);
        }

        foreach ((Shape shape, Paint colour) in scenario.Furniture.Pieces)
            yield return Furniture.Build(shape, Furniture.AnySize(shape, random), colour, random);
        yield return Toys.Build(BodyKind.Target, target, seed);
        for (int decoy = 0; decoy < others.Decoys; decoy++) yield return Toys.Build(BodyKind.Decoy, target, seed);
        for (int mover = 0; mover < others.LargeMovers; mover++)
            yield return new Body(BodyKind.Mover, LargeMoverSizeM, LargeMoverLower, LargeMoverUpper);
        int firstPaint = random.Below(SmallMoverPaints.Length);
        for (int mover = 0; mover < others.SmallMovers; mover++)
        {
            Paint paint = SmallMoverPaints[(firstPaint + mover) % SmallMoverPaints.Length];
            yield return new Body(BodyKind.Mover, SmallMoverSizeM, paint, paint);
        }
    }

    private static bool HasRoom(Body body, float gapM, List<Body> placed, float halfArenaM)
    {
        Vector2[] corners = body.Footprint.Corners;
        return corners.All(corner => corner == corner.Within(halfArenaM - gapM))
            && placed.All(other => other.Footprint.DistanceTo(body.Position) >= gapM
                && corners.All(corner => other.Footprint.DistanceTo(corner) >= gapM)
                && other.Footprint.Corners.All(corner => body.Footprint.DistanceTo(corner) >= gapM));
    }
}
