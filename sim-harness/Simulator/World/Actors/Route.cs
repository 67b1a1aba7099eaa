using BioTrack.Files;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Actors;

/// <summary>The places that a target goes through, from waypoints or from recorded tracks.</summary>
/// <param name="Repeats">Whether it goes on from the last place to the first.</param>
/// <param name="Place">The line that asks for it, for a message.</param>
internal sealed record Route(Vector2[] Points, bool Repeats, string Place)
{
    private const float ClearanceM = 0.01f;

    public Start Start => new(Points[0], null);

    /// <summary>Null if the target finds its own way.</summary>
    public static Route? Of(Scenario scenario, int seed)
    {
        (Placements given, TargetSpec target) = (scenario.Placements, scenario.Target);
        Vector2[] points = scenario.NeedsTracks ? Recorded(scenario, seed) : given.Waypoints;
        if (points.Length == 0) return null;
        if (given.Target is { } start) points = [start.Position, .. points];
        if (target.Route == RouteEnd.Return) points = [.. points, .. points[1..].Reverse().Skip(1)];
        return new Route(points, target.Route != RouteEnd.Stop, given.RoutePlace);
    }

    /// <summary>The same with the shortest way round each obstacle. Places that one covers are left out.</summary>
    public Vector2[] Around(Footprint[] obstacles, float radiusM, float arenaSizeM)
    {
        if (obstacles.Length == 0) return Points;
        var planner = new RoutePlanner(obstacles, radiusM + ClearanceM, (arenaSizeM / 2) - radiusM);
        List<Vector2> way = [Points[0]];
        foreach (Vector2 point in Repeats ? [.. Points[1..], Points[0]] : Points[1..])
        {
            if (obstacles.Any(obstacle => obstacle.DistanceTo(point) < radiusM)) continue;
            for (int corners = 0; way[^1] != point; corners++)
            {
                (Vector2 next, float lengthM) = planner.Route(way[^1], point);
                if (float.IsInfinity(lengthM) || corners > 4 * obstacles.Length)
                    throw new InputException(
                        $"{Place}: the target has no way from [{way[^1].X:0.##}, {way[^1].Y:0.##}] to "
                        + $"[{point.X:0.##}, {point.Y:0.##}]. Leave wider gaps between the obstacles.");
                way.Add(next);
            }
        }

        return [.. way];
    }

    /// <summary>It starts at the first place that no placed obstacle or robot covers.</summary>
    private static Vector2[] Recorded(Scenario scenario, int seed)
    {
        (Placements given, TargetSpec target) = (scenario.Placements, scenario.Target);
        RecordedTracks tracks = scenario.Tracks ?? throw new InputException(
            $"{scenario.Source}: its target follows recorded paths. Name their CSV with --tracks.");
        Vector2[] points = target.TrackUnitM > 0
            ? tracks.AsRecorded(target.TrackUnitM)
            : tracks.Route(scenario.ArenaSizeM, new SeededRandom(seed, "tracks"));
        float halfM = scenario.ArenaSizeM / 2, radiusM = new Vector2(target.SizeM.X, target.SizeM.Y).Length() / 2;
        if (Array.FindIndex(points, point => point != point.Within(halfM)) is >= 0 and int outside)
            throw new InputException(
                $"{given.RoutePlace}: the track reaches [{points[outside].X:0.##}, {points[outside].Y:0.##}], outside "
                + $"the arena, which runs from {-halfM} to {halfM} m. Check target.track_unit_m.");

        bool IsCovered(Vector2 point) => given.Obstacles.Any(obstacle => obstacle.Footprint.DistanceTo(point) < radiusM)
            || given.Robots.Any(
                robot => robot is not null && Vector2.Distance(robot.Position, point) < radiusM + Chassis.RadiusM);
        return points.SkipWhile(IsCovered).ToArray() is { Length: > 0 } free
            ? free
            : throw new InputException($"{given.RoutePlace}: obstacles cover all of the track.");
    }
}
