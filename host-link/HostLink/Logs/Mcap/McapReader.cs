using BioTrack.Files;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Reads an MCAP file in two passes: opening it finds what is intact, and then its messages stream in order of time.
/// It needs no index, so a cut or damaged file reads like a whole one.
/// </summary>
internal sealed class McapReader : IDisposable
{
    private readonly McapSource _source;
    private readonly McapParser _parser;

    /// <param name="name">What messages call the file.</param>
    public McapReader(Stream file, string name)
    {
        try
        {
            if (!file.CanSeek)
                throw new InputException($"{name}: is a pipe or a device; save the log as a file first.");
            if (file.Length == 0) throw new InputException($"{name}: is empty.");
            _source = new McapSource(file);
            _parser = new McapParser(_source, name);
            Contents = McapScanner.Scan(_source, _parser, name);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public McapContents Contents { get; }

    /// <summary>How much of the messages has been read, from 0 to 1.</summary>
    public double FractionRead { get; private set; }

    public static McapReader Open(string path) => new(InputFile.Open(path), path);

    /// <summary>Other tools store messages in any order. Those of equal time come in the order of the file.</summary>
    public IEnumerable<McapMessage> Messages()
    {
        PriorityQueue<McapMessage, (long TimeNs, long ExtentAt, int Place)> loaded = new();
        foreach ((int done, McapExtent extent) in Contents.Extents.OrderBy(extent => extent.EarliestNs).Index())
        {
            while (loaded.TryPeek(out _, out var first) && first.TimeNs < extent.EarliestNs)
                yield return loaded.Dequeue();
            foreach ((int place, McapMessage message) in MessagesIn(extent).Index())
                loaded.Enqueue(message, (message.TimeNs, extent.From, place));
            FractionRead = (done + 1.0) / Contents.Extents.Count;
        }

        while (loaded.Count > 0) yield return loaded.Dequeue();
    }

    /// <summary>The attachment's record as it is stored, in pieces that are each lent until the next.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> RecordOf(McapAttachment attachment) =>
        _source.Pieces(attachment.Offset, attachment.Offset + attachment.RecordBytes);

    public void Dispose() => _source.Dispose();

    private IEnumerable<McapMessage> MessagesIn(McapExtent extent)
    {
        for (long at = extent.From; at < extent.To;)
        {
            (McapRecord record, at, _) =
                _parser.TryParse(at) ?? throw new IOException("The log changed while it was read.");
            IEnumerable<McapRecord> records =
                record is McapChunk chunk ? chunk.Records.Select(inner => inner.Record) : [record];
            foreach (McapMessage message in records.OfType<McapMessage>())
                yield return message with { Data = message.Data.ToArray() };
        }
    }
}
