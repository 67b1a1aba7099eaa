using System.Collections;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// Reads a log in order of time and in little memory, whether it is whole, cut, damaged, still being written or
/// rewritten by another tool.
/// </summary>
internal sealed class LogReader : IDisposable
{
    private readonly McapReader _mcap;

    /// <summary>By channel. Null for one that has a name of ours and another schema.</summary>
    private readonly Dictionary<ushort, Topic?> _topics = [];
    private readonly BitArray _fields = new(Field.Count);
    private long _unreadable;

    /// <summary>Takes over the reader.</summary>
    public LogReader(McapReader mcap, string name)
    {
        (_mcap, Name) = (mcap, name);
        try
        {
            Header = LogHeader.From(mcap.Contents, name);
        }
        catch (InputException)
        {
            mcap.Dispose();
            throw;
        }

        foreach ((ushort id, McapChannel channel) in ChannelRecovery.ChannelsOf(mcap.Contents))
        {
            if (Topic.All.FirstOrDefault(topic => topic.Name == channel.Topic) is { } topic)
                _topics[id] = (channel.Schema?.Name ?? topic.SchemaName) == topic.SchemaName ? topic : null;
        }
    }

    public string Name { get; }

    public LogHeader Header { get; }

    /// <summary>The time of the first entry, once it is read. Times shown to people count from it.</summary>
    public long StartNs { get; private set; }

    /// <summary>Told the fraction of the file that has been read, from 0 to 1.</summary>
    public Action<double>? Progress { get; set; }

    /// <summary>What the user should know about the state of the file, once the entries are read.</summary>
    public string? Warning => _mcap.Contents switch
    {
        _ when _unreadable > 0 => $"{_unreadable:N0} of its messages could not be read and were left out.",
        { HasFooter: false } =>
            "It was cut short or is still being written. `biotrack repair` makes it whole for other programs.",
        { SkippedBytes: > 0 and var skipped } => $"It is damaged: {skipped:N0} bytes were passed over.",
        { IsDamaged: true } =>
            "It is damaged, though no message had to be passed over. `biotrack repair` makes it whole.",
        _ => null,
    };

    public static LogReader Open(string path) => new(McapReader.Open(path), path);

    /// <summary>Whether the log has any entry of a kind. It is known before they are read.</summary>
    public bool Holds<T>() => _topics.Any(channel =>
        typeof(T).IsAssignableFrom(channel.Value?.MessageType)
        && _mcap.Contents.MessageCounts.ContainsKey(channel.Key));

    /// <summary>Whether a tick read so far holds a telemetry field. Earlier firmware had fewer.</summary>
    public bool HasField(int field) => _fields[field];

    public double SecondsTo(LogEntry entry) => (double)(entry.TimeNs - StartNs) / LogEntry.NsPerS;

    /// <summary>Each call reads from the start.</summary>
    public IEnumerable<LogEntry> Entries()
    {
        bool any = false;
        foreach (LogEntry entry in EntryOrder.Sort(Decoded()))
        {
            if (!any) (any, StartNs) = (true, entry.TimeNs);
            if (entry is TickEntry { Present: { } present }) _fields.Or(present);
            else if (entry is TickEntry) _fields.SetAll(true);
            Progress?.Invoke(_mcap.FractionRead);
            yield return entry;
        }

        if (!any) throw new InputException($"{Name}: holds no messages of a BioTrack run.");
    }

    public void Dispose() => _mcap.Dispose();

    private IEnumerable<(LogEntry, uint)> Decoded()
    {
        Dictionary<string, McapMessage> latched = [];
        _unreadable = 0;
        foreach (McapMessage message in _mcap.Messages())
        {
            if (!_topics.TryGetValue(message.ChannelId, out Topic? topic)) continue;
            if (topic is { IsLatched: true } && IsRepeat(message, topic, latched)) continue;
            if (topic?.Decode(message) is { } entry) yield return (entry, message.Sequence);
            else _unreadable++;
        }
    }

    private static bool IsRepeat(McapMessage message, Topic topic, Dictionary<string, McapMessage> latched)
    {
        McapMessage? last = latched.GetValueOrDefault(topic.Name);
        bool isLater = last is null || (message.TimeNs, message.Sequence).CompareTo((last.TimeNs, last.Sequence)) >= 0;
        if (isLater) latched[topic.Name] = message;
        return last is not null && last.TimeNs < message.TimeNs && last.Data.Span.SequenceEqual(message.Data.Span);
    }
}
