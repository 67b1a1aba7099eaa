using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Tests.Logs;

/// <summary>Logs of made-up ticks, each of which can be told from its number.</summary>
internal static class SampleLog
{
    public const long TickNs = 100 * LogEntry.NsPerMs;

    public static LogHeader Header { get; } = new("record", "sample", "1.2.3");

    public static TickEntry Tick(int number, long everyNs = TickNs) =>
        new(number, [.. Enumerable.Range(0, Field.Count).Select(field => (number + field) % 7)])
        {
            TimeNs = number * everyNs,
        };

    public static IEnumerable<TickEntry> Ticks(int count) => Enumerable.Range(0, count).Select(number => Tick(number));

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
