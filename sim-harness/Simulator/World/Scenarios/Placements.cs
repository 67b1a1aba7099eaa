using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Scenarios;

/// <param name="Heading">Radians, or null to leave it to the seed.</param>
internal sealed record Start(Vector2 Position, float? Heading)
{
    public Pose Or(Pose drawn) => new(Position, Heading ?? drawn.Heading);
}

/// <param name="Shape">Null for a decoy: a still copy of the target.</param>
internal sealed record PlacedObstacle(Shape? Shape, Pose Pose, Vector3 SizeM, Paint Colour)
{
    public Footprint Footprint => new(Pose.Position, Planar.Direction(Pose.Heading), new Vector2(SizeM.X, SizeM.Y) / 2);
}

/// <summary>What a scenario puts in a place of its own choosing, in metres from the arena's centre.</summary>
/// <param name="Robots">The starts of the first robots. Null, or none, leaves one to the seed.</param>
/// <param name="RoutePlace">The line that gives the route, for a message.</param>
internal sealed record Placements(
    PlacedObstacle[] Obstacles, Start?[] Robots, Start? Target, Vector2[] Waypoints, string RoutePlace);
