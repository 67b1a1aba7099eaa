using BioTrack.Core.Common;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Chases;

/// <summary>
/// The sensors and motors between one robot and its controller, with their delays. The usual delay of a command stands
/// for the tick's work. Work that takes longer delays its command further, and beyond a whole tick the next tick too.
/// </summary>
internal sealed class Rig(Simulation world, bool usesCamera = true, int robot = 0)
{
    /// <summary>At the usual frame rate.</summary>
    public const int TickMs = 100;

    public const int CommandDelayMs = 80;

    private readonly SensorInputs _inputs = new() { BatteryMillivolts = world.Scenario.Robot.BatteryMv };
    private readonly CameraClock _clock = new(world.Scenario.Camera, world.Robots[robot].Seed);
    private long? _exposureMs, _tickMs;
    private int _workMs;

    /// <summary>When the world must next stop for this robot: to take its picture, or for its tick.</summary>
    public long DueMs
    {
        get
        {
            if (_tickMs is null) Schedule();
            return _exposureMs ?? _tickMs!.Value;
        }
    }

    /// <summary>
    /// Lets the time to the next tick pass, with its picture taken on the way. It refills one instance.
    /// </summary>
    public SensorInputs Sense()
    {
        while (true)
            if (AdvanceToDue() is { } inputs) return inputs;
    }

    /// <summary>Lets the world run to <see cref="DueMs"/>. Null if only a picture was due.</summary>
    public SensorInputs? AdvanceToDue()
    {
        world.Advance(DueMs - world.TimeMs);
        if (_exposureMs is not null)
        {
            (_inputs.HasFrame, _exposureMs) = (usesCamera && world.TakeFrame(_inputs.Frame, robot), null);
            return null;
        }

        Chassis chassis = world.Robots[robot].Chassis;
        (_inputs.TimeMs, _tickMs) = (unchecked((int)world.TimeMs), null);
        (_inputs.LeftCount, _inputs.RightCount) = (chassis.LeftCount, chassis.RightCount);
        return _inputs;
    }

    public void Act(Duties duties)
    {
        _workMs = duties.WorkMs;
        world.Drive(duties.LeftPermille, duties.RightPermille, Math.Max(CommandDelayMs, _workMs), robot);
    }

    private void Schedule()
    {
        (int intervalMs, int ageMs, int ageErrorMs) = _clock.Next();
        _exposureMs = world.TimeMs + intervalMs - ageMs;

        // The camera starts its next picture as a tick begins, so after a long tick that picture is older.
        ageMs += Math.Max(0, _workMs - intervalMs);
        (_tickMs, _inputs.FrameAgeMs, _inputs.LastTickMs) = (_exposureMs + ageMs, ageMs + ageErrorMs, _workMs);
    }
}
