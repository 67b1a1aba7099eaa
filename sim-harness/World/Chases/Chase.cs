using BioTrack.Core;

namespace BioTrack.World.Chases;

/// <summary>One tick, for an observer. The senses, the telemetry and the world change in place: copy what you keep.</summary>
/// <param name="World">The truth at the time of the tick, which is one tick later than the frame.</param>
internal sealed record ChaseTick(Senses Senses, Duties Duties, int[] Telemetry, Simulation World);

/// <param name="TimeS">The time of the capture, or else the limit.</param>
/// <param name="HiddenS">How long boxes covered all of the target, after it was first in view.</param>
/// <param name="CollidedWith">One entry a collision: wall, box, decoy or mover.</param>
/// <param name="Cause">Why there was no capture.</param>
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
    FailureCause? Cause);

/// <summary>The closed loop, from the start to a capture or the time limit.</summary>
internal static class Chase
{
    public static ChaseResult Run(
        Simulation world, IController controller, Action<ChaseTick>? observer = null, CancellationToken cancel = default)
    {
        var rig = new Rig(world, controller.UsesCamera || observer is not null);
        var hash = new TraceHash();
        var inquest = new Inquest(world);
        long limitMs = (long)Math.Round(world.Scenario.TimeLimitS * 1000.0);
        int ticks = 0;
        for (; world.TimeMs < limitMs && world.Sight.CapturedMs is null; ticks++)
        {
            cancel.ThrowIfCancellationRequested();
            Senses senses = rig.Sense();
            Duties duties = controller.Tick(senses);
            rig.Act(duties);
            hash.Add(duties, controller.Telemetry);
            inquest.Note(controller.Sighting);
            observer?.Invoke(new ChaseTick(senses, duties, controller.Telemetry, world));
        }

        bool captured = world.Sight.CapturedMs <= limitMs;
        return new ChaseResult(
            world.Scenario.Name,
            world.Seed,
            captured,
            (captured ? world.Sight.CapturedMs!.Value : limitMs) / 1000.0,
            world.Robot.Collisions.Count,
            world.Sight.HiddenMs / 1000.0,
            hash.ToString(),
            ticks,
            [.. world.Robot.Collisions],
            captured ? null : inquest.Verdict());
    }
}
