using BioTrack.Core.Common;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>
/// The sensors and motors between a world and a controller, with their delays. The usual delay of a command stands for
/// the tick's work. Work that takes longer delays its command further, and beyond a whole tick the next tick as well.
/// </summary>
internal sealed class Rig(Simulation world, bool usesCamera = true)
{
    /// <summary>At the usual frame rate.</summary>
    public const int TickMs = 100;

    public const int CommandDelayMs = 80;

    private readonly SensorInputs _inputs = new() { BatteryMillivolts = world.Scenario.Robot.BatteryMv };
    private readonly FrameClock _clock = new(world.Scenario.Camera, world.Seed);
    private int _workMs;

    /// <summary>Takes a picture, lets one tick's time pass and reads the encoders. It refills one instance.</summary>
    public SensorInputs Sense()
    {
        (int intervalMs, int ageMs, int ageErrorMs) = _clock.Next();
        world.Advance(intervalMs - ageMs);

        // The camera starts its next picture as a tick begins, so after a long tick that picture is older.
        ageMs += Math.Max(0, _workMs - intervalMs);
        _inputs.HasFrame = usesCamera && world.TakeFrame(_inputs.Frame);
        (_inputs.FrameAgeMs, _inputs.LastTickMs) = (ageMs + ageErrorMs, _workMs);
        world.Advance(ageMs);
        _inputs.TimeMs = unchecked((int)world.TimeMs);
        (_inputs.LeftCount, _inputs.RightCount) = (world.Robot.LeftCount, world.Robot.RightCount);
        return _inputs;
    }

    public void Act(Duties duties)
    {
        _workMs = duties.WorkMs;
        world.Drive(duties.LeftPermille, duties.RightPermille, Math.Max(CommandDelayMs, _workMs));
    }
}
