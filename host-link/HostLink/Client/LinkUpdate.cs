using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Client;

/// <summary>Something that happened on a link, unasked.</summary>
internal abstract record LinkUpdate
{
    /// <summary>When the host learned of it.</summary>
    public DateTimeOffset At { get; init; } = DateTimeOffset.UtcNow;
}

/// <param name="Values">Indexed by <see cref="Field"/>, and the receiver's to keep.</param>
/// <param name="Missed">How many records before this one never arrived.</param>
internal sealed record TelemetryUpdate(int[] Values, int Missed) : LinkUpdate
{
    /// <summary>Counts the robot's ticks, modulo 65,536.</summary>
    public int Number { get; init; }

    /// <summary>How many fields the record held. Earlier firmware sends fewer, and the rest are then 0.</summary>
    public int FieldCount { get; init; } = Field.Count;
}

/// <summary>A setting that this client, or one that shares its port, changed outside lockstep.</summary>
internal sealed record SettingUpdate(int Setting, int Value) : LinkUpdate;

/// <summary>This client, or one that shares its port, replaced the advisors outside lockstep.</summary>
internal sealed record AdvisorsUpdate : LinkUpdate;

internal enum LinkChange
{
    /// <summary>The port is gone or the robot is silent. The client keeps trying.</summary>
    Lost,

    Restored,

    /// <summary>The robot is disarmed, its clock starts again and its settings are the saved ones.</summary>
    Restarted,
}

internal sealed record LinkNotice(LinkChange Change, string Message) : LinkUpdate
{
    public static LinkNotice Restored(PortAddress address) => new(LinkChange.Restored, $"{address}: the link is back.");

    public static LinkNotice Restarted(PortAddress address) =>
        new(LinkChange.Restarted, $"{address}: the robot restarted. It is disarmed and has its saved settings.");
}

internal sealed record RobotEvent(int TimeMs, EventKind Kind, Mode Mode, ArmedBy ArmedBy, StopReason Reason)
    : LinkUpdate
{
    public string Message => Kind switch
    {
        EventKind.Booted => "booted",
        EventKind.Armed => ArmedBy == ArmedBy.Button ? "armed by its button" : "armed by the host",
        EventKind.Stopped => $"stopped: {InWords(Reason)}",
        EventKind.Paused => $"paused: {InWords(Reason)}",
        EventKind.Resumed => "resumed",
        EventKind.ModeChanged => $"mode: {Mode.ToString().ToLowerInvariant()}",
        _ => $"event {(int)Kind}",
    };

    public static string InWords(StopReason reason) => reason switch
    {
        StopReason.None => "running",
        StopReason.Boot => "not armed since it started",
        StopReason.Asked => "asked to",
        StopReason.LinkLost => "the link was lost",
        StopReason.StaleCamera => "no frames from the camera",
        StopReason.LowBattery => "the battery is low",
        StopReason.Stall => "a wheel is blocked",
        StopReason.Fault => "a fault in the firmware",
        _ => $"reason {(int)reason}",
    };
}
