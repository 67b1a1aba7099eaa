using BioTrack.Core.Common;

namespace BioTrack.Simulator.Chases;

/// <summary>A tick's answer.</summary>
/// <param name="WorkMs">How long the tick took on the robot, or 0 if not measured. See <see cref="Rig"/>.</param>
internal readonly record struct Duties(int LeftPermille, int RightPermille, int WorkMs = 0);

/// <summary>Whatever drives the robot: the firmware, a rival, or a robot at the far end of a link.</summary>
internal interface IController
{
    /// <summary>The firmware's telemetry after the last tick. A rival has none.</summary>
    int[] Telemetry => [];

    /// <summary>
    /// The bearing, in radians to the left, at which it believed that it saw the target in the last tick. This only
    /// serves to name the cause of a failure.
    /// </summary>
    float? Sighting => null;

    /// <summary>False spares the rendering.</summary>
    bool UsesCamera => true;

    /// <summary>What it has learned, to hand on to the next chase. Null if it learns nothing.</summary>
    byte[]? Learned { get => null; set { } }

    Duties Tick(SensorInputs inputs);
}
