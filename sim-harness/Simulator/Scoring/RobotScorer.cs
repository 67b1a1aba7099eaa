using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.Scoring;

/// <summary>Scores one robot's tracking against the world. Of several targets, it takes the one followed.</summary>
internal sealed class RobotScorer(Simulation world, int robot, IController controller)
{
    private readonly TrackingScorer _scorer = new();
    private readonly Sight[] _sights = world.Robots[robot].Sights;
    private int _target, _captures;

    public TrackingScore Score => _scorer.Score;

    /// <summary>Call it after each of the controller's ticks.</summary>
    public void AddTick()
    {
        if (world.Captures.Count > _captures && world.CapturedMs is null)
        {
            (_captures, _target) = (world.Captures.Count, world.TargetsInArena[0]);
            _scorer.BeginNextTarget();
        }

        if (controller.Sighting is { } followed && world.TargetsInArena.Count > 1)
            _target = world.TargetsInArena.MinBy(each => MathF.Abs(Planar.Wrap(_sights[each].Bearing - followed)));
        Sight sight = _sights[_target];
        var truth = new TargetTruth(
            world.TimeMs / 1000.0, float.RadiansToDegrees(sight.Bearing), sight.RangeM, sight.InView, sight.Hidden);
        _scorer.Add(truth, controller.Sighting, controller.Telemetry);
    }
}
