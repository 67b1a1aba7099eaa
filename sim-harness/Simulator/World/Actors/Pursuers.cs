using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Actors;

/// <summary>
/// The robots as one target knows them. It flees and hides from the nearest, and is flushed out by any.
/// </summary>
internal sealed class Pursuers(Simulation world, int target)
{
    private const float FleeWeight = 1.5f, FlushDistanceM = 0.3f;

    private readonly Sight[] _sights = [.. world.Robots.Select(robot => robot.Sights[target])];

    public Sight Nearest => _sights.Length == 1 ? _sights[0] : _sights.MinBy(sight => sight.RangeM)!;

    public bool HaveItInView => Array.Exists(_sights, sight => sight.InView);

    public bool FlushItOut => HaveItInView || Nearest.RangeM < FlushDistanceM;

    /// <summary>The push away from a near robot, against a pull of 1 toward where the target was going.</summary>
    public Vector2 Repulsion()
    {
        Sight nearest = Nearest;
        float nearness = MathF.Max(0, 1 - (nearest.RangeM / world.Scenario.Target.FleeDistanceM));
        return (nearest.Target.Position - nearest.From).Unit() * nearness * FleeWeight;
    }
}
