namespace BioTrack.Core.Common;

/// <summary>What the robot is doing. Telemetry carries the number.</summary>
internal enum Mode
{
    Idle,
    Manual,
    Search,
    Pursue,
    Recover,
    Encircle,
    Captured,
    BackOff,
}
