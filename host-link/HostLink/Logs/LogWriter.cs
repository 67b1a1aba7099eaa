using System.Buffers;
using System.Text.Json;
using BioTrack.Files;
using BioTrack.HostLink.Logs.Foxglove;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// Writes a log: each entry, and what Foxglove needs to show it. Disposing it adds the index, so a run that ends by an
/// error still leaves a whole file.
/// </summary>
internal sealed class LogWriter : IDisposable
{
    public static readonly string Library = $"biotrack {LogHeader.OwnVersion}";

    /// <summary>
    /// By then a whole chunk, and so more than a disk block, lies between a latched message and its copy.
    /// </summary>
    private const long RepeatAfterNs = LogEntry.NsPerS;

    private readonly Stream _file;
    private readonly string _name;
    private readonly Dictionary<string, McapChannel> _channels = [];
    private readonly Dictionary<string, (long DueNs, byte[] Data)> _repeats = [];
    private readonly FoxgloveView _view = new();
    private readonly ArrayBufferWriter<byte> _message = new();
    private readonly Utf8JsonWriter _json;
    private Task _syncing = Task.CompletedTask;

    /// <summary>Null once the file is closed or has failed.</summary>
    private McapWriter? _mcap;

    /// <param name="name">What messages call the file.</param>
    public LogWriter(Stream file, string name, LogHeader header)
    {
        (_file, _name, _json) = (file, name, new Utf8JsonWriter(_message));
        try
        {
            _mcap = new McapWriter(file, Library);
            _mcap.Write(new McapMetadata(LogHeader.RecordName, header.ToMap()));
            foreach (Topic topic in Topics)
            {
                McapMap metadata = topic.MessageType == typeof(TickEntry) ? header.ToMap() : [];
                _mcap.Declare(_channels[topic.Name] = topic.NewChannel() with { Metadata = metadata });
            }
        }
        catch (Exception e) when (IsWriteError(e))
        {
            throw Failure(e, "");
        }
    }

    /// <summary>Every channel of a log, in the order of their numbers.</summary>
    public static IReadOnlyList<Topic> Topics { get; } = [.. Topic.All, .. FoxgloveTopics.All];

    public static LogWriter Create(string path, LogHeader header, bool overwrite = false) =>
        new(LogFile.Create(path, overwrite), path, header);

    public void Write(LogEntry entry)
    {
        foreach ((string topic, (long dueNs, byte[] data)) in _repeats)
        {
            if (entry.TimeNs < dueNs) continue;
            Attempt(mcap => mcap.Write(_channels[topic], entry.TimeNs, data));
            _repeats.Remove(topic);
        }

        Write(Topic.Of(entry), entry, entry.TimeNs);
        foreach ((Topic topic, object message) in _view.MessagesFor(entry)) Write(topic, message, entry.TimeNs);
    }

    /// <summary>
    /// Hands all that was written to the system, and has it put on the disk itself, against a power cut.
    /// </summary>
    public void Flush() => Attempt(mcap =>
    {
        mcap.Flush();

        // A slow card may take seconds over that, and ticks must not pile up in memory meanwhile.
        if (_file is not FileStream { SafeFileHandle: var handle } || !_syncing.IsCompleted) return;
        _syncing.GetAwaiter().GetResult();
        _syncing = Task.Run(() => RandomAccess.FlushToDisk(handle));
    });

    public void Dispose()
    {
        if (_mcap is not null) Attempt(mcap => mcap.Finish());
        Close();
    }

    // .NET reports a file that has reached the size limit of its disk, such as FAT32's 4 GB, as an argument's fault.
    private static bool IsWriteError(Exception e) =>
        e is IOException or ArgumentOutOfRangeException { ParamName: "value" };

    private void Write(Topic topic, object message, long timeNs)
    {
        ObjectDisposedException.ThrowIf(_mcap is null, this);
        _message.ResetWrittenCount();
        _json.Reset();
        JsonSerializer.Serialize(_json, message, topic.MessageType, Topic.Json);
        Attempt(mcap => mcap.Write(_channels[topic.Name], timeNs, _message.WrittenSpan));
        if (topic.IsLatched) _repeats[topic.Name] = (timeNs + RepeatAfterNs, _message.WrittenSpan.ToArray());
    }

    private void Attempt(Action<McapWriter> write)
    {
        ObjectDisposedException.ThrowIf(_mcap is null, this);
        try
        {
            write(_mcap);
        }
        catch (Exception e) when (IsWriteError(e))
        {
            throw Failure(e, " All but its last second is kept; `biotrack repair` makes a whole log of it.");
        }
    }

    private InputException Failure(Exception cause, string advice)
    {
        Close();
        string why = cause is IOException ? cause.Message.Split(" : ")[0].TrimEnd('.') : "The file may grow no larger";
        return new InputException($"{_name}: cannot be written: {why}.{advice}", cause);
    }

    private void Close()
    {
        _mcap = null;
        _json.Dispose();
        _file.Dispose();
    }
}
