using System.Text.Json;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Tests.Logs;

/// <summary>Logs of made-up ticks, each of which can be told from its number.</summary>
internal static class SampleLog
{
    public const long TickNs = 100 * LogEntry.NsPerMs;

    public static LogHeader Header { get; } = new("record", "sample", "1.2.3") { Description = "Made up." };

    public static TickEntry Tick(int number, long everyNs = TickNs) =>
        new(number, [.. Enumerable.Range(0, Field.Count).Select(field => (number + field) % 7)])
        {
            TimeNs = number * everyNs,
        };

    public static IEnumerable<TickEntry> Ticks(int count) => Enumerable.Range(0, count).Select(number => Tick(number));

    /// <summary>
    /// A run with a little of everything, in the order of a log: each tick's truth and events come before it.
    /// </summary>
    public static IEnumerable<LogEntry> Run(int ticks)
    {
        yield return new SceneEntry(4, [new("target", new(1, 1, 0), 0.1, 0.1, "#ffff00", "#0000ff")]);
        yield return Settings(20);
        foreach (TickEntry tick in Ticks(ticks))
        {
            if (tick.Number % 9 == 0) yield return new EventEntry("one") { TimeNs = tick.TimeNs };
            if (tick.Number % 9 == 0) yield return new EventEntry("and another") { TimeNs = tick.TimeNs };
            yield return new TruthEntry(new(tick.Number / 10.0, 0, 0), new(1, 1, 0)) { TimeNs = tick.TimeNs };
            yield return tick;
            if (tick.Number != 15) continue;
            yield return Settings(30) with { TimeNs = tick.TimeNs };
            yield return Settings(40) with { TimeNs = tick.TimeNs };
        }

        static SettingsEntry Settings(int percent) =>
            new(new Dictionary<string, int> { ["hap.th1_percent"] = percent });
    }

    /// <summary>Entries as text, by which two readings can be compared.</summary>
    public static List<string> InWords(IEnumerable<LogEntry> entries) =>
        [.. entries.Select(entry => $"{entry.TimeNs} {JsonSerializer.Serialize(entry, entry.GetType(), Topic.Json)}")];

    /// <summary>The records at the top level of a whole file.</summary>
    public static IEnumerable<(McapOpcode Opcode, int From, int To)> Records(byte[] file)
    {
        for (int from = McapFormat.Magic.Length, to; from < file.Length - McapFormat.Magic.Length; from = to)
        {
            to = from + McapFormat.PrefixBytes + (int)BitConverter.ToInt64(file, from + 1);
            yield return ((McapOpcode)file[from], from, to);
        }
    }

    public static (byte[] File, RepairResult Result) Repair(byte[] damaged, bool compress = false)
    {
        using var reader = new McapReader(new MemoryStream(damaged), "damaged.mcap");
        var whole = new MemoryStream();
        RepairResult result = LogRepair.Copy(reader, whole, compress: compress);
        return (whole.ToArray(), result);
    }

    public static byte[] Of(IEnumerable<LogEntry> entries)
    {
        var file = new MemoryStream();
        using (var log = new LogWriter(file, "sample.mcap", Header))
        {
            foreach (LogEntry entry in entries) log.Write(entry);
        }

        return file.ToArray();
    }

    public static LogReader Open(byte[] bytes) =>
        new(new McapReader(new MemoryStream(bytes), "sample.mcap"), "sample.mcap");

    /// <summary>The numbers of the ticks that can be read, each of which must be as it was written.</summary>
    public static List<long> IntactTicks(LogReader log) => [.. log.Entries().OfType<TickEntry>().Select(tick =>
    {
        TickEntry written = Tick((int)tick.Number);
        Assert.True(written.TimeNs == tick.TimeNs && written.Values.SequenceEqual(tick.Values),
            $"Tick {tick.Number} is false.");
        return tick.Number;
    })];
}
