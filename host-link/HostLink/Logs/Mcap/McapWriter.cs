using System.IO.Hashing;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Writes an indexed MCAP file in short, checksummed chunks, so that a file cut anywhere lacks only its last
/// moments. Chunks are not compressed: every reader opens them. Memory does not grow with the file.
/// </summary>
internal sealed class McapWriter
{
    private const long ChunkSpanNs = 400_000_000;
    private const int ChunkBytes = 1 << 20;

    private readonly Stream _file;
    private readonly McapRecordBuilder _out = new(), _chunk = new();
    private readonly Dictionary<McapChannel, ChannelState> _channels = new(ReferenceEqualityComparer.Instance);
    private readonly McapSummary _summary = new();
    private long _chunkStartNs = long.MaxValue, _chunkEndNs;

    /// <param name="file">Empty. It must read and seek too: the index is gathered from it at the end.</param>
    public McapWriter(Stream file, string library)
    {
        _file = file;
        _out.Raw(McapFormat.Magic).Begin(McapOpcode.Header).Text("").Text(library).End();
        Commit();
    }

    public void Write(McapMetadata metadata)
    {
        var pairs = new McapRecordBuilder();
        foreach ((string key, string value) in metadata.Values) pairs.Text(key).Text(value);
        long offset = _file.Position;
        _out.Begin(McapOpcode.Metadata).Text(metadata.Name).Sized(pairs.Written).End();
        _summary.AddMetadata(metadata.Name, offset, _out.Length);
        Commit();
    }

    /// <summary>
    /// Puts a channel outside any chunk, so that one damaged chunk cannot orphan the messages of the others. The start
    /// of the file is the safest place: a reader that looks for the next intact chunk passes over all else.
    /// </summary>
    public void Declare(McapChannel channel)
    {
        if (_channels.ContainsKey(channel)) return;
        var state = new ChannelState(checked((ushort)(_channels.Count + 1)));
        _channels.Add(channel, state);
        _summary.Declare(state.Id, channel, _out);
        Commit();
    }

    public void Write(McapChannel channel, long timeNs, ReadOnlySpan<byte> data)
    {
        bool chunkIsFull = timeNs - _chunkStartNs >= ChunkSpanNs || _chunk.Length >= ChunkBytes;
        if (chunkIsFull) Flush();

        Declare(channel);
        ChannelState state = _channels[channel];
        state.Index.U64(timeNs).U64(_chunk.Length);
        _chunk.Begin(McapOpcode.Message).U16(state.Id).U32(state.Messages++).U64(timeNs).U64(timeNs).Raw(data).End();
        _chunkStartNs = Math.Min(_chunkStartNs, timeNs);
        _chunkEndNs = Math.Max(_chunkEndNs, timeNs);
    }

    /// <summary>Closes the open chunk and hands it to the operating system, where it outlives this process.</summary>
    public void Flush()
    {
        if (_chunk.Length == 0) return;
        _out.Begin(McapOpcode.Chunk).U64(_chunkStartNs).U64(_chunkEndNs).U64(_chunk.Length)
            .U32(Crc32.HashToUInt32(_chunk.Written)).Text("").U64(_chunk.Length).Raw(_chunk.Written).End();
        foreach (ChannelState state in _channels.Values)
        {
            if (state.Index.Length > 0) _out.Begin(McapOpcode.MessageIndex).U16(state.Id).Sized(state.Index.Written).End();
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
        _out.Begin(McapOpcode.DataEnd).U32(0).End();
        Commit();
        _summary.Append(_file, [.. _channels.Values.Select(state => (state.Id, state.Messages))]);
    }

    private void Commit()
    {
        _file.Write(_out.Written);
        _file.Flush();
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
