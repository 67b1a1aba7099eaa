using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.Scoring;

/// <summary>Drives as another controller does, and scores its tracking against the world.</summary>
internal sealed class ScoredController(IController controller, Simulation world) : IController
{
    private readonly TrackingScorer _scorer = new();

    public TrackingScore Score => _scorer.Score;

    public int[] Telemetry => controller.Telemetry;

    public float? Sighting => controller.Sighting;

    public bool UsesCamera => controller.UsesCamera;

    public byte[]? Learned { get => controller.Learned; set => controller.Learned = value; }

    public Duties Tick(SensorInputs inputs)
    {
        Duties duties = controller.Tick(inputs);
        Pose pose = world.Robot.Pose;
        var truth = new TargetTruth(
            world.TimeMs / 1000.0,
            float.RadiansToDegrees(pose.BearingTo(world.Target.Position)),
            pose.DistanceTo(world.Target.Position),
            world.Sight.InView,
            world.Sight.Hidden);
        _scorer.Add(truth, controller.Sighting, controller.Telemetry);
        return duties;
    }
}
