namespace BioTrack.Core.Common;

/// <summary>What the robot finds to be far from its setting. Telemetry carries the sum.</summary>
[System.Flags]
internal enum Warnings
{
    None = 0,
    Horizon = 1,
    Exposure = 2,
    WheelModel = 4,
}
