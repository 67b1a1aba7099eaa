using System.IO.Hashing;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Writes an indexed MCAP file in short, checksummed chunks, so that a file cut anywhere lacks only its last moments.
/// Declarations stand at the start, again in later chunks and in the summary, so no one part of the file is needed to
/// read the rest. Memory does not grow with the file.
/// </summary>
internal sealed class McapWriter
{
    private const int ChunkBytes = 1 << 20;

    /// <summary>
    /// Compression is for a finished log, which cannot be cut any more, and gains from longer chunks.
    /// </summary>
    private const long ChunkSpanNs = 400_000_000, CompressedChunkSpanNs = 4_000_000_000;

    /// <summary>
    /// Two disk blocks lie between a declaration and its first copy, so that one block cannot take both.
    /// </summary>
    private const int FirstRepeatAfterBytes = 8192;

    /// <summary>
    /// The next copy comes when the file is so many times as long: a handful outlast any lost beginning.
    /// </summary>
    private const int RepeatGrowth = 16;

    private readonly Stream _file;
    private readonly string _compression;
    private readonly McapRecordBuilder _out = new(), _chunk = new();
    private readonly Dictionary<McapChannel, ChannelState> _channels = new(ReferenceEqualityComparer.Instance);
    private readonly McapSummary _summary = new();
    private readonly Crc32 _dataCrc = new();
    private long _length, _repeatAt = long.MaxValue, _chunkStartNs = long.MaxValue, _chunkEndNs;

    /// <param name="file">Empty. It must read and seek too: the index is gathered from it at the end.</param>
    public McapWriter(Stream file, string library, string profile = "", string compression = McapCompression.None)
    {
        (_file, _compression) = (file, compression);
        _out.Raw(McapFormat.Magic).Begin(McapOpcode.Header).Text(profile).Text(library).End();
        Commit();
    }

    public void Write(McapMetadata metadata)
    {
        _out.Begin(McapOpcode.Metadata).Text(metadata.Name).Map(metadata.Values).End();
        _summary.AddMetadata(metadata.Name, _length, _out.Length);
        Commit();
    }

    /// <param name="record">As another file stores it.</param>
    public void Write(McapAttachment attachment, IEnumerable<ReadOnlyMemory<byte>> record)
    {
        _summary.AddAttachment(attachment with { Offset = _length });
        foreach (ReadOnlyMemory<byte> piece in record)
        {
            _out.Raw(piece.Span);
            Commit();
        }
    }

    /// <summary>Channels are numbered from 1 in the order that they are declared.</summary>
    public void Declare(McapChannel channel)
    {
        if (_channels.ContainsKey(channel)) return;
        var state = new ChannelState(checked((ushort)(_channels.Count + 1)));
        _channels.Add(channel, state);
        _summary.Declare(state.Id, channel, _out);
        Commit();
        _repeatAt = _length + FirstRepeatAfterBytes;
    }

    /// <param name="sequence">By default, how many messages the channel has had.</param>
    public void Write(
        McapChannel channel, long timeNs, ReadOnlySpan<byte> data, uint? sequence = null, long? publishTimeNs = null)
    {
        long spanNs = _compression == McapCompression.None ? ChunkSpanNs : CompressedChunkSpanNs;
        if (timeNs - _chunkStartNs >= spanNs || _chunk.Length >= ChunkBytes) Flush();

        Declare(channel);
        if (_chunk.Length == 0 && _length >= _repeatAt)
        {
            _summary.RepeatDeclarations(_chunk);
            _repeatAt = _length * RepeatGrowth;
        }

        ChannelState state = _channels[channel];
        state.Index.U64(timeNs).U64(_chunk.Length);
        _chunk.Begin(McapOpcode.Message).U16(state.Id).U32(sequence ?? state.Messages)
            .U64(timeNs).U64(publishTimeNs ?? timeNs).Raw(data).End();
        state.Messages++;
        _chunkStartNs = Math.Min(_chunkStartNs, timeNs);
        _chunkEndNs = Math.Max(_chunkEndNs, timeNs);
    }

    /// <summary>Closes the open chunk and hands it to the operating system, where it outlives this process.</summary>
    public void Flush()
    {
        if (_chunk.Length == 0) return;
        ReadOnlySpan<byte> stored = McapCompression.Compress(_compression, _chunk.Written);
        _out.Begin(McapOpcode.Chunk).U64(_chunkStartNs).U64(_chunkEndNs).U64(_chunk.Length)
            .U32(Crc32.HashToUInt32(_chunk.Written)).Text(_compression).U64(stored.Length).Raw(stored).End();
        foreach (ChannelState state in _channels.Values.Where(state => state.Index.Length > 0))
        {
            _out.Begin(McapOpcode.MessageIndex).U16(state.Id).Sized(state.Index.Written).End();
            state.Index.Clear();
        }

        _chunk.Clear();
        (_chunkStartNs, _chunkEndNs) = (long.MaxValue, 0);
        Commit();
    }

    /// <summary>Adds the index and the footer, which indexed readers need.</summary>
    public void Finish()
    {
        Flush();
        _out.Begin(McapOpcode.DataEnd).U32(_dataCrc.GetCurrentHashAsUInt32()).End();
        Commit();
        _summary.Append(_file, [.. _channels.Values.Select(state => (state.Id, state.Messages))]);
    }

    private void Commit()
    {
        _file.Write(_out.Written);
        _file.Flush();
        _dataCrc.Append(_out.Written);
        _length += _out.Length;
        _out.Clear();
    }

    private sealed class ChannelState(ushort id)
    {
        public ushort Id { get; } = id;
        public long Messages { get; set; }

        /// <summary>The time and place of each of the channel's messages in the open chunk.</summary>
        public McapRecordBuilder Index { get; } = new();
    }
}
