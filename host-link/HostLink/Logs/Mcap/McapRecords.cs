namespace BioTrack.HostLink.Logs.Mcap;

internal abstract record McapRecord;

internal sealed record McapHeader(string Profile) : McapRecord;

internal sealed record McapSchema(string Name, string Encoding, byte[] Data)
{
    public bool Equals(McapSchema? other) =>
        other is not null && (Name, Encoding) == (other.Name, other.Encoding)
        && Data.AsSpan().SequenceEqual(other.Data);

    public override int GetHashCode() => HashCode.Combine(Name, Data.Length);
}

internal sealed record McapChannel(string Topic, string Encoding, McapSchema? Schema)
{
    public McapMap Metadata { get; init; } = [];
}

internal sealed record McapSchemaRecord(ushort Id, McapSchema Schema) : McapRecord;

/// <param name="SchemaId">0 for none.</param>
/// <param name="Channel">Still without its schema.</param>
internal sealed record McapChannelRecord(ushort Id, ushort SchemaId, McapChannel Channel) : McapRecord;

internal sealed record McapMessage(
    ushort ChannelId, uint Sequence, long TimeNs, long PublishTimeNs, ReadOnlyMemory<byte> Data) : McapRecord
{
    /// <summary>Whether it came from a chunk whose checksum holds.</summary>
    public bool IsVerified { get; init; }
}

/// <param name="Records">Each with its offset in the uncompressed chunk, by which message indexes find it.</param>
/// <param name="IsVerified">False if its writer gave it no checksum.</param>
internal sealed record McapChunk(
    long StartNs, long EndNs, bool IsVerified, IReadOnlyList<(long Offset, McapRecord Record)> Records) : McapRecord;

/// <param name="Sum">Of the times and offsets that it lists.</param>
internal sealed record McapMessageIndex(ushort ChannelId, long Sum) : McapRecord;

/// <param name="MessageIndexOffsetSum">Of the places in the file where it says that the chunk's indexes are.</param>
internal sealed record McapChunkIndex(long MessageIndexOffsetSum) : McapRecord;

internal sealed record McapMetadata(string Name, McapMap Values) : McapRecord;

/// <summary>A file within the file. It may be large, so it is known by its record's place and never loaded.</summary>
internal sealed record McapAttachment(
    long Offset, long RecordBytes, long TimeNs, long CreatedNs, string Name, string MediaType, long DataBytes)
    : McapRecord;

internal sealed record McapStatistics(long Messages, uint Attachments, uint Metadata) : McapRecord;

/// <param name="Crc">Of all the bytes before this record, or 0.</param>
internal sealed record McapDataEnd(uint Crc) : McapRecord;

/// <summary>An index that is not needed, or a kind that a later or private format defines.</summary>
internal sealed record McapOtherRecord : McapRecord;
