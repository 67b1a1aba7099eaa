using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>One tick, for an observer. Inputs, telemetry and world change in place: copy what you keep.</summary>
/// <param name="World">The truth at the time of the tick, which is later than the frame.</param>
internal sealed record ChaseTick(SensorInputs SensorInputs, Duties Duties, int[] Telemetry, Simulation World)
{
    /// <summary>Whose tick it is.</summary>
    public int RobotIndex { get; init; }

    public SimulatedRobot Robot => World.Robots[RobotIndex];
}

/// <param name="TimeS">The time of the capture, or else the limit.</param>
/// <param name="HiddenS">How long boxes covered all of the target, after it was first in view.</param>
/// <param name="Ticks">All that the first robot ran, those after the capture too.</param>
/// <param name="CollidedWith">One entry a collision: "wall", or a <see cref="Body.Name"/>.</param>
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

/// <summary>The closed loop for one robot, from the start to a capture or the time limit.</summary>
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
        if (world.Robots.Length > 1)
            throw new InputException(
                $"{world.Scenario.Source}: has a team of robots, and this command drives only one.");
        return TeamChase.Run(world, [controller], observer, lingerMs, observer is not null, cancel).Team;
    }
}
