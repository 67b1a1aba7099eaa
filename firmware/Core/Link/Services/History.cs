using System;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// The last 30 s of running, or less on a small heap. Whole records would take 40 KB, so an entry keeps the time, the
/// battery, what was seen and the chief outputs.
/// </summary>
/// <param name="ticks">How many it holds at first.</param>
internal sealed class History(int ticks = History.Ticks)
{
    /// <summary>The most that it holds, and the least that is of use: the moments before a stop.</summary>
    public const int Ticks = 30_000 / Robot.TickMs, FewestTicks = 2_000 / Robot.TickMs;

    public const int EntryBytes = 40;
    public const int EntriesPerReply = 4;

    // Where the kept runs of fields lie in a telemetry record.
    private const int TimeBytes = 4, SensorsAt = 12, SensorsBytes = 3, ZoneAt = 24, ZoneBytes = 8;
    private const int OutputsAt = 73, OutputsBytes = 25;

    /// <summary>How many entries have been added since boot. An entry's number is the count before it.</summary>
    public int Added;

    private byte[] _entries = new byte[ticks * EntryBytes];
    private int _ticks = ticks;

    /// <summary>The number of the oldest entry still held.</summary>
    public int Oldest => Added > _ticks ? Added - _ticks : 0;

    public static bool Keeps(int field) => field is Field.TimeMs or Field.BatteryMillivolts or Field.HasFrame
        or (>= Field.Zone and <= Field.Resemblance) or (>= Field.Mode and <= Field.TargetCourse);

    /// <summary>Makes room for more ticks, up to <see cref="Ticks"/> in all. Call it before adding any.</summary>
    public void Grow(int moreTicks)
    {
        if (moreTicks <= 0) return;
        _ticks = moreTicks < Ticks - _ticks ? _ticks + moreTicks : Ticks;
        _entries = new byte[_ticks * EntryBytes];
    }

    public void Add(byte[] record)
    {
        byte[] entries = _entries;
        int at = Added++ % _ticks * EntryBytes;
        Array.Copy(record, 0, entries, at, TimeBytes);
        Array.Copy(record, SensorsAt, entries, at + TimeBytes, SensorsBytes);
        Array.Copy(record, ZoneAt, entries, at + (TimeBytes + SensorsBytes), ZoneBytes);
        Array.Copy(record, OutputsAt, entries, at + (TimeBytes + SensorsBytes + ZoneBytes), OutputsBytes);
    }

    /// <summary>Replies with the entries from a number on, or from the oldest if that one is gone.</summary>
    public void Reply(int first, Outbox outbox)
    {
        if (first < Oldest) first = Oldest;
        int slot = first % _ticks, count = first < Added ? Added - first : 0;
        if (count > EntriesPerReply) count = EntriesPerReply;
        if (count > _ticks - slot) count = _ticks - slot;
        if (!outbox.BeginReply(Status.Ok, 8 + (count * EntryBytes))) return;
        PacketWriter writer = outbox.Writer;
        writer.AddInt(first);
        writer.AddInt(Added);
        writer.AddBytes(_entries, slot * EntryBytes, count * EntryBytes);
        writer.End();
    }
}
