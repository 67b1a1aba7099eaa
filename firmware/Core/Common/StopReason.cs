namespace BioTrack.Core.Common;

/// <summary>Why the motors are off. Telemetry carries the number.</summary>
internal enum StopReason
{
    None,
    Boot,
    Asked,
    LinkLost,
    StaleCamera,
    LowBattery,
    Stall,
    Fault,
}
