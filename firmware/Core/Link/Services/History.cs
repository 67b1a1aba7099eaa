using System;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// The last 30 s of running. Whole records would take 33 KB, so an entry keeps the time, the battery, what was seen and
/// every output.
/// </summary>
internal sealed class History
{
    public const int Ticks = 30_000 / Robot.TickMs;
    public const int EntryBytes = 40;
    public const int EntriesPerReply = 4;

    // Where the kept runs of fields lie in a telemetry record.
    private const int TimeBytes = 4, SensesAt = 12, SensesBytes = 3, ZoneAt = 24, ZoneBytes = 8;
    private const int OutputsAt = 73, OutputsBytes = 25;

    /// <summary>How many entries have been added since boot. An entry's number is the count before it.</summary>
    public int Added;

    private readonly byte[] _entries = new byte[Ticks * EntryBytes];

    /// <summary>The number of the oldest entry still held.</summary>
    public int Oldest => Added > Ticks ? Added - Ticks : 0;

    public static bool Keeps(int field) => field is Field.TimeMs or Field.BatteryMillivolts or Field.HasFrame
        or (>= Field.Zone and <= Field.Resemblance) or (>= Field.Mode and <= Field.TargetCourse);

    public void Add(byte[] record)
    {
        byte[] entries = _entries;
        int at = Added++ % Ticks * EntryBytes;
        Array.Copy(record, 0, entries, at, TimeBytes);
        Array.Copy(record, SensesAt, entries, at + TimeBytes, SensesBytes);
        Array.Copy(record, ZoneAt, entries, at + (TimeBytes + SensesBytes), ZoneBytes);
        Array.Copy(record, OutputsAt, entries, at + (TimeBytes + SensesBytes + ZoneBytes), OutputsBytes);
    }

    /// <summary>Replies with the entries from a number on, or from the oldest if that one is gone.</summary>
    public void Reply(int first, Outbox outbox)
    {
        if (first < Oldest) first = Oldest;
        int slot = first % Ticks, count = first < Added ? Added - first : 0;
        if (count > EntriesPerReply) count = EntriesPerReply;
        if (count > Ticks - slot) count = Ticks - slot;
        if (!outbox.BeginReply(Status.Ok, 8 + (count * EntryBytes))) return;
        PacketWriter writer = outbox.Writer;
        writer.AddInt(first);
        writer.AddInt(Added);
        writer.AddBytes(_entries, slot * EntryBytes, count * EntryBytes);
        writer.End();
    }
}
