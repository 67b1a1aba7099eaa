using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>One tick, for an observer. Inputs, telemetry and world change in place: copy what you keep.</summary>
/// <param name="World">The truth at the time of the tick, which is one tick later than the frame.</param>
internal sealed record ChaseTick(SensorInputs SensorInputs, Duties Duties, int[] Telemetry, Simulation World);

/// <param name="TimeS">The time of the capture, or else the limit.</param>
/// <param name="HiddenS">How long boxes covered all of the target, after it was first in view.</param>
/// <param name="Ticks">All that ran and that the hash covers, those after the capture too.</param>
/// <param name="CollidedWith">One entry a collision: wall, box, decoy or mover.</param>
/// <param name="Cause">Why there was no capture.</param>
/// <param name="HiddenSpellsS">The hidden time in its unbroken parts.</param>
internal sealed record ChaseResult(
    string Scenario,
    int Seed,
    bool Captured,
    double TimeS,
    int Collisions,
    double HiddenS,
    string TraceHash,
    int Ticks,
    IReadOnlyList<string> CollidedWith,
    FailureCause? Cause,
    IReadOnlyList<double> HiddenSpellsS);

/// <summary>The closed loop, from the start to a capture or the time limit.</summary>
internal static class Chase
{
    /// <summary>Long enough for the capture's frame to reach the firmware, and for a log to show its answer.</summary>
    public const int UsualLingerMs = 500;

    /// <param name="lingerMs">How long to go on after a capture. That adds ticks, but leaves the score alone.</param>
    public static ChaseResult Run(
        Simulation world,
        IController controller,
        Action<ChaseTick>? observer = null,
        int lingerMs = 0,
        CancellationToken cancel = default)
    {
        var rig = new Rig(world, controller.UsesCamera || observer is not null);
        var hash = new TraceHash();
        var classifier = new FailureClassifier(world);
        using var score = new ChaseScore(world);
        int ticks = 0;
        for (; !score.IsFinal || (score.Captured && world.TimeMs < score.TimeMs + lingerMs); ticks++)
        {
            cancel.ThrowIfCancellationRequested();
            SensorInputs inputs = rig.Sense();
            Duties duties = controller.Tick(inputs);
            rig.Act(duties);
            hash.Add(duties, controller.Telemetry);
            classifier.Note(controller.Sighting);
            observer?.Invoke(new ChaseTick(inputs, duties, controller.Telemetry, world));
        }

        return new ChaseResult(
            world.Scenario.Name,
            world.Seed,
            score.Captured,
            score.TimeMs / 1000.0,
            score.Collisions,
            score.HiddenMs / 1000.0,
            hash.ToString(),
            ticks,
            [.. world.Robot.Collisions.Take(score.Collisions)],
            score.Captured ? null : classifier.Cause(),
            [.. score.SpellsMs.Select(spellMs => spellMs / 1000.0)]);
    }
}
