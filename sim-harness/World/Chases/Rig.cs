using BioTrack.Core;

namespace BioTrack.World.Chases;

/// <summary>The sensors and motors between a world and a controller, with their delays.</summary>
internal sealed class Rig(Simulation world, bool usesCamera = true)
{
    public const int TickMs = 100;
    public const int CommandDelayMs = 80;

    private readonly Senses _senses = new() { FrameAgeMs = TickMs, BatteryMillivolts = world.Scenario.Robot.BatteryMv };

    /// <summary>Takes a picture, lets one tick's time pass and reads the encoders. It refills one instance.</summary>
    public Senses Sense()
    {
        _senses.HasFrame = usesCamera && world.TakeFrame(_senses.Frame);
        world.Advance(TickMs);
        _senses.TimeMs = unchecked((int)world.TimeMs);
        (_senses.LeftCount, _senses.RightCount) = (world.Robot.LeftCount, world.Robot.RightCount);
        return _senses;
    }

    public void Act(Duties duties) =>
        world.Drive(duties.LeftPermille, duties.RightPermille, CommandDelayMs + duties.LateMs);
}
