using System.Collections;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// Reads a log in order and in constant memory, whether it is whole, cut, damaged or still being written.
/// </summary>
internal sealed class LogReader(McapReader mcap, string name) : IDisposable
{
    private static readonly Dictionary<string, Topic> Topics = Topic.All.ToDictionary(topic => topic.Name);

    private readonly BitArray _fields = new(Field.Count);
    private long _unreadable;

    public string Name { get; } = name;

    /// <summary>Known once the entries are read: other tools may move the record that holds it, or drop it.</summary>
    public LogHeader Header { get; private set; } = new("", Path.GetFileName(name), "");

    /// <summary>The time of the first entry. Times shown to people count from it.</summary>
    public long StartNs { get; private set; }

    /// <summary>Told the fraction of the file that has been read, from 0 to 1.</summary>
    public Action<double>? Progress { get; set; }

    /// <summary>What the user should know about the state of the file, once the entries are read.</summary>
    public string? Warning => (mcap.HasFooter, mcap.SkippedBytes, _unreadable) switch
    {
        (_, _, > 0) => $"{_unreadable:N0} of its messages could not be read and were left out.",
        (false, _, _) =>
            "It was cut short or is still being written. `biotrack repair` makes it whole for other programs.",
        (true, > 0, _) => $"It is damaged: {mcap.SkippedBytes:N0} bytes were passed over.",
        _ => null,
    };

    public static LogReader Open(string path) => new(McapReader.Open(path), path);

    /// <summary>Whether a tick read so far holds a telemetry field. A log of earlier firmware lacks the later ones.</summary>
    public bool HasField(int field) => _fields[field];

    public double SecondsTo(LogEntry entry) => (double)(entry.TimeNs - StartNs) / LogEntry.NsPerS;

    /// <summary>Each call reads from the start.</summary>
    public IEnumerable<LogEntry> Entries()
    {
        bool any = false;
        _unreadable = 0;
        foreach (McapRecord record in mcap.Records())
        {
            if (record is McapMetadata { Name: LogHeader.RecordName } metadata) Header = LogHeader.From(metadata, Name);
            if (record is not McapMessage message || !Topics.TryGetValue(message.Channel.Topic, out Topic? topic))
                continue;
            if (message.Channel.Schema?.Name != topic.SchemaName || topic.Decode(message) is not { } entry)
            {
                _unreadable++;
                continue;
            }

            if (!any) (any, StartNs) = (true, entry.TimeNs);
            if (entry is TickEntry { Present: { } present }) _fields.Or(present);
            else if (entry is TickEntry) _fields.SetAll(true);
            Progress?.Invoke(mcap.FractionRead);
            yield return entry;
        }

        if (!any) throw new InputException($"{Name}: holds no messages of a BioTrack run.");
    }

    public void Dispose() => mcap.Dispose();
}
