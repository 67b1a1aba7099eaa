using System.IO.Hashing;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// The end of an MCAP file: declarations, indexes, statistics and footer. The chunk index is gathered by walking
/// the file, because a list kept in memory would grow for as long as a recording lasts.
/// </summary>
internal sealed class McapSummary
{
    private const int BatchBytes = 64 << 10, ChannelEntryBytes = sizeof(ushort) + sizeof(long);

    /// <summary>A chunk's times, size, checksum, the name of its compression and its stored size.</summary>
    private const int ChunkHeadBytes = 44;

    private readonly McapRecordBuilder _schemas = new(), _channels = new(), _groups = new();
    private readonly McapRecordBuilder _metadataIndex = new(), _attachmentIndex = new();
    private readonly Dictionary<McapSchema, int> _schemaIds = [];
    private readonly Crc32 _crc = new();
    private int _metadataCount, _attachmentCount, _chunkCount;
    private long _startNs = long.MaxValue, _endNs;

    /// <summary>Notes a channel and its schema, and lays the same records out for the data section.</summary>
    public void Declare(ushort id, McapChannel channel, McapRecordBuilder data)
    {
        (int schemasEnd, int channelsEnd) = (_schemas.Length, _channels.Length);
        if (channel.Schema is { } schema && _schemaIds.TryAdd(schema, _schemaIds.Count + 1))
            _schemas.Begin(McapOpcode.Schema).U16(_schemaIds[schema])
                .Text(schema.Name).Text(schema.Encoding).Sized(schema.Data).End();
        _channels.Begin(McapOpcode.Channel).U16(id).U16(channel.Schema is null ? 0 : _schemaIds[channel.Schema])
            .Text(channel.Topic).Text(channel.Encoding).Map(channel.Metadata).End();
        data.Raw(_schemas.Written[schemasEnd..]).Raw(_channels.Written[channelsEnd..]);
    }

    public void RepeatDeclarations(McapRecordBuilder data) => data.Raw(_schemas.Written).Raw(_channels.Written);

    public void AddAttachment(McapAttachment attachment)
    {
        _attachmentIndex.Begin(McapOpcode.AttachmentIndex).U64(attachment.Offset).U64(attachment.RecordBytes)
            .U64(attachment.TimeNs).U64(attachment.CreatedNs).U64(attachment.DataBytes)
            .Text(attachment.Name).Text(attachment.MediaType).End();
        _attachmentCount++;
    }

    public void AddMetadata(string name, long offset, int length)
    {
        _metadataIndex.Begin(McapOpcode.MetadataIndex).U64(offset).U64(length).Text(name).End();
        _metadataCount++;
    }

    public void Append(Stream file, (ushort Id, long Messages)[] channels)
    {
        long dataEnd = file.Length;
        AppendGroup(file, McapOpcode.Schema, [_schemas]);
        AppendGroup(file, McapOpcode.Channel, [_channels]);
        AppendGroup(file, McapOpcode.ChunkIndex, ChunkIndexes(file, dataEnd));
        AppendGroup(file, McapOpcode.AttachmentIndex, [_attachmentIndex]);
        AppendGroup(file, McapOpcode.MetadataIndex, [_metadataIndex]);
        AppendGroup(file, McapOpcode.Statistics, [Statistics(channels)]);

        // The footer's checksum covers everything from the summary's start up to itself.
        long groupsStart = file.Length;
        _groups.U8((byte)McapOpcode.Footer).U64(McapFormat.FooterBytes).U64(dataEnd).U64(groupsStart);
        _crc.Append(_groups.Written);
        file.Write(_groups.U32(_crc.GetCurrentHashAsUInt32()).Raw(McapFormat.Magic).Written);
        file.Flush();
    }

    private void AppendGroup(Stream file, McapOpcode opcode, IEnumerable<McapRecordBuilder> batches)
    {
        long start = file.Length;
        foreach (McapRecordBuilder batch in batches)
        {
            file.Seek(0, SeekOrigin.End);
            file.Write(batch.Written);
            _crc.Append(batch.Written);
        }

        if (file.Length > start)
            _groups.Begin(McapOpcode.SummaryOffset).U8((byte)opcode).U64(start).U64(file.Length - start).End();
    }

    private McapRecordBuilder Statistics((ushort Id, long Messages)[] channels)
    {
        McapRecordBuilder record = new McapRecordBuilder().Begin(McapOpcode.Statistics)
            .U64(channels.Sum(channel => channel.Messages)).U16(_schemaIds.Count).U32(channels.Length)
            .U32(_attachmentCount).U32(_metadataCount).U32(_chunkCount).U64(Math.Min(_startNs, _endNs)).U64(_endNs)
            .U32(channels.Length * ChannelEntryBytes);
        foreach ((ushort id, long messages) in channels) record.U16(id).U64(messages);
        record.End();
        return record;
    }

    private IEnumerable<McapRecordBuilder> ChunkIndexes(Stream file, long dataEnd)
    {
        McapRecordBuilder batch = new(), messageIndexes = new();
        byte[] head = new byte[McapFormat.PrefixBytes + ChunkHeadBytes];

        (McapOpcode McapOpcode, long Length, McapFieldReader Fields) Peek(long offset)
        {
            file.Position = offset;
            file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            var fields = new McapFieldReader(head);
            return ((McapOpcode)fields.U8(), McapFormat.PrefixBytes + fields.U64(), fields);
        }

        for (long at = McapFormat.Magic.Length; at < dataEnd;)
        {
            long chunkAt = at;
            (McapOpcode opcode, long chunkLength, McapFieldReader chunk) = Peek(at);
            at += chunkLength;
            if (opcode != McapOpcode.Chunk) continue;

            (long startNs, long endNs, long plainBytes, _) = (chunk.U64(), chunk.U64(), chunk.U64(), chunk.U32());
            (string compression, long storedBytes) = (chunk.Text(), chunk.U64());
            messageIndexes.Clear();
            for (; Peek(at) is (McapOpcode.MessageIndex, long length, McapFieldReader index); at += length)
                messageIndexes.U16(index.U16()).U64(at);
            batch.Begin(McapOpcode.ChunkIndex).U64(startNs).U64(endNs).U64(chunkAt).U64(chunkLength)
                .Sized(messageIndexes.Written).U64(at - chunkAt - chunkLength)
                .Text(compression).U64(storedBytes).U64(plainBytes).End();
            (_startNs, _endNs) = (Math.Min(_startNs, startNs), Math.Max(_endNs, endNs));
            _chunkCount++;
            if (batch.Length < BatchBytes) continue;
            yield return batch;
            batch.Clear();
        }

        yield return batch;
    }
}
