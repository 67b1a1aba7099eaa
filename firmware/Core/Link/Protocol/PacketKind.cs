namespace BioTrack.Core.Link.Protocol;

/// <summary>What a packet holds. docs/link.md gives each payload. A released number never changes meaning.</summary>
internal enum PacketKind
{
    // From the host, and harmless however often they are obeyed.
    Heartbeat = 0x00,
    Hello = 0x01,
    Stop = 0x02,
    GetSettings = 0x03,
    ReadPage = 0x04,
    WritePage = 0x05,
    ReadHistory = 0x06,
    ExportAdvisors = 0x07,

    // From the host, and obeyed once for each sequence number.
    Arm = 0x40,
    Steer = 0x41,
    SetSetting = 0x42,
    Save = 0x43,
    Snapshot = 0x44,
    ImportAdvisors = 0x45,
    BeginLockstep = 0x46,
    Step = 0x47,
    EndLockstep = 0x48,
    SetBaud = 0x49,

    // From the robot.
    Reply = 0x80,
    Telemetry = 0x81,
    Event = 0x82,
}
