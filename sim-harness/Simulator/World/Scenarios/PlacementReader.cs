using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>Reads what a scenario places, and refuses whatever overlaps or lies outside the arena.</summary>
internal sealed class PlacementReader(ScenarioKeys keys, float arenaSizeM, TargetSpec target)
{
    // Planning a way round obstacles takes time as the cube of their number.
    private const int MostObstacles = 40, MostWaypoints = 1000;
    private const string WaypointsKey = "target.waypoints";

    // Things may touch, though rounding has them overlap by this much.
    private const float ToleranceM = 0.0005f;
    private const float FurthestM = 100;

    private readonly List<Claim> _claims = [];

    private enum ObstacleShape { Box, Carton, Bag, Bin, Shoe, Chair, Post, Fence, Books, Decoy }

    private float TargetRadiusM => Toys.Build(BodyKind.Target, target, 0).RadiusM;

    public Placements Read()
    {
        string[] tables = keys.TablesUnder("obstacle");
        if (tables.Length > MostObstacles)
            throw keys.Fault(
                tables[MostObstacles], $"is one too many: a scenario places at most {MostObstacles} obstacles");
        if (keys.Has("obstacle.x_m"))
            throw keys.Fault("obstacle.x_m", "needs a table for each obstacle: write [[obstacle]] or [obstacle.NAME]");
        PlacedObstacle[] obstacles = [.. tables.Select(Obstacle)];
        Vector2[] waypoints = Waypoints();
        Start? targetStart = Start("target", TargetRadiusM, isRequired: false);
        if (targetStart is not null && target.Behaviour == TargetBehaviour.Tracks)
            throw keys.Fault("target.x_m", "cannot be used with \"tracks\": the target starts where its track does");
        if (targetStart is null && waypoints.Length > 0) _claims.Add(Circle(WaypointsKey, waypoints[0], TargetRadiusM));
        Start?[] robots =
        [
            Start("robot", Chassis.RadiusM, isRequired: false),
            .. keys.TablesUnder("teammate").Select(table => Start(table, Chassis.RadiusM, isRequired: true)),
        ];
        string routePlace = keys.Place(waypoints.Length > 0 ? WaypointsKey : "target.behaviour");
        return new Placements(obstacles, robots, targetStart, waypoints, routePlace);
    }

    private static Claim Circle(string key, Vector2 centre, float radiusM) =>
        new(key, new Footprint(centre, Vector2.UnitX, Vector2.Zero), radiusM);

    private PlacedObstacle Obstacle(string table)
    {
        ObstacleShape named = keys.Choice($"{table}.shape", ObstacleShape.Box);
        Shape? shape = named switch
        {
            ObstacleShape.Decoy => null,
            ObstacleShape.Box => Shape.Block,
            ObstacleShape.Post => Shape.Leg,
            _ => Enum.Parse<Shape>(named.ToString()),
        };
        (Vector3 sizeM, Paint colour) = (target.SizeM, target.LowerColour);
        if (shape is { } known)
        {
            Vector3 usualM = Furniture.UsualSize(known);
            float lengthM = keys.Number($"{table}.length_m", usualM.X, 0.005f, 10);
            sizeM = new Vector3(
                lengthM,
                Furniture.IsRound(known) ? lengthM : keys.Number($"{table}.width_m", usualM.Y, 0.005f, 10),
                keys.Number($"{table}.height_m", usualM.Z, 0.005f, 2));
            colour = keys.Colour($"{table}.colour", Furniture.UsualColour(known));
        }

        (Vector2 position, float? heading) = Position(table, isRequired: true)!;
        var obstacle = new PlacedObstacle(shape, new Pose(position, heading ?? 0), sizeM, colour);
        string key = $"{table}.x_m";
        Reserve(shape is { } solid && Furniture.IsRound(solid)
            ? Circle(key, position, sizeM.X / 2)
            : new Claim(key, obstacle.Footprint, 0));
        return obstacle;
    }

    private Start? Start(string table, float radiusM, bool isRequired)
    {
        Start? start = Position(table, isRequired);
        if (start is not null) Reserve(Circle($"{table}.x_m", start.Position, radiusM));
        return start;
    }

    private Start? Position(string table, bool isRequired)
    {
        (string x, string y, string heading) = ($"{table}.x_m", $"{table}.y_m", $"{table}.heading_deg");
        var position = new Vector2(keys.Number(x, 0, -FurthestM, FurthestM), keys.Number(y, 0, -FurthestM, FurthestM));
        float angle = float.DegreesToRadians(keys.Number(heading, 0, -720, 720));
        if (keys.Has(x) && keys.Has(y)) return new Start(position, keys.Has(heading) ? Planar.Wrap(angle) : null);
        string? given = Array.Find([x, y, heading], keys.Has) ?? (isRequired ? table : null);
        return given is null ? null : throw keys.Fault(given, "needs both x_m and y_m, to give a place");
    }

    private Vector2[] Waypoints()
    {
        Vector2[] points = keys.Points(WaypointsKey);
        bool follows = target.Behaviour == TargetBehaviour.Waypoints;
        if (follows && points.Length == 0)
            throw keys.Fault("target.behaviour", $"is \"waypoints\", which needs {WaypointsKey} = [[x, y], ...]");
        if (points.Length > MostWaypoints)
            throw keys.Fault(WaypointsKey, $"has {points.Length} places; the limit is {MostWaypoints}. Use \"tracks\"");
        foreach ((int index, Vector2 point) in points.Index())
        {
            if (Conflict(Circle(WaypointsKey, point, TargetRadiusM)) is { } conflict)
                throw keys.Fault(
                    WaypointsKey, $"has place {index + 1} at [{point.X}, {point.Y}], where the target {conflict}");
        }

        return follows ? points : [];
    }

    private void Reserve(Claim claim)
    {
        if (Conflict(claim) is { } conflict) throw keys.Fault(claim.Key, $"places it where it {conflict}");
        _claims.Add(claim);
    }

    private string? Conflict(Claim claim)
    {
        float halfM = arenaSizeM / 2;
        if (claim.Footprint.Corners.Any(corner => corner != corner.Within(halfM + ToleranceM - claim.RadiusM)))
            return $"reaches outside the arena, which runs from {-halfM} to {halfM} m";
        return _claims.Find(claim.Overlaps) is { } other
            ? $"overlaps {other.Key[..other.Key.LastIndexOf('.')]} ({keys.Place(other.Key)})"
            : null;
    }

    /// <summary>The floor that a thing takes: a rectangle, or a circle about a point.</summary>
    private sealed record Claim(string Key, Footprint Footprint, float RadiusM)
    {
        public bool Overlaps(Claim other) => (RadiusM, other.RadiusM) switch
        {
            (0, 0) => Footprint.Grown(-ToleranceM).Overlaps(other.Footprint),
            (0, _) => other.Overlaps(this),
            _ => other.Footprint.DistanceTo(Footprint.Centre) < RadiusM + other.RadiusM - ToleranceM,
        };
    }
}
