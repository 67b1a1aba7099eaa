namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Holds a file's indexes and statistics against the records that they describe. Many files have no checksum over
/// these, so damage to them shows only as a contradiction. Sums stand in for lists, which would grow with the file.
/// </summary>
internal sealed class McapIndexCheck
{
    private readonly Dictionary<ushort, long> _sumsOfLastChunk = [];
    private long _messageIndexOffsetsFound, _messageIndexOffsetsListed;
    private McapStatistics? _statistics;
    private bool _contradicted;

    public void Add(McapRecord record, long offset)
    {
        switch (record)
        {
            case McapChunk chunk:
                Add(chunk);
                break;
            case McapMessageIndex index:
                _contradicted |= index.Sum != _sumsOfLastChunk.GetValueOrDefault(index.ChannelId);
                _messageIndexOffsetsFound += offset;
                break;
            case McapChunkIndex index:
                _messageIndexOffsetsListed += index.MessageIndexOffsetSum;
                break;
            case McapStatistics statistics:
                _statistics = statistics;
                break;
        }
    }

    public bool Holds(McapContents found) => !_contradicted
        && (_messageIndexOffsetsListed == 0 || _messageIndexOffsetsListed == _messageIndexOffsetsFound)
        && (_statistics is null || _statistics == new McapStatistics(
            found.MessageCounts.Values.Sum(), (uint)found.Attachments.Count, (uint)found.Metadata.Count));

    private void Add(McapChunk chunk)
    {
        _sumsOfLastChunk.Clear();
        (long startNs, long endNs) = (long.MaxValue, 0);
        foreach ((long offset, McapRecord record) in chunk.Records)
        {
            if (record is not McapMessage { ChannelId: var id, TimeNs: var timeNs }) continue;
            _sumsOfLastChunk[id] = _sumsOfLastChunk.GetValueOrDefault(id) + timeNs + offset;
            (startNs, endNs) = (Math.Min(startNs, timeNs), Math.Max(endNs, timeNs));
        }

        _contradicted |= _sumsOfLastChunk.Count > 0 && (startNs, endNs) != (chunk.StartNs, chunk.EndNs);
    }
}
