using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;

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
        Sight sight = world.Sight;
        var truth = new TargetTruth(
            world.TimeMs / 1000.0, float.RadiansToDegrees(sight.Bearing), sight.RangeM, sight.InView, sight.Hidden);
        _scorer.Add(truth, controller.Sighting, controller.Telemetry);
        return duties;
    }
}
