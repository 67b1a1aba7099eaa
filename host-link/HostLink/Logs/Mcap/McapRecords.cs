namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>The kinds of record in an MCAP file (mcap.dev/spec). Each is an opcode, a length and its fields.</summary>
internal enum McapOpcode : byte
{
    Header = 0x01,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    MessageIndex = 0x07,
    ChunkIndex = 0x08,
    Statistics = 0x0B,
    Metadata = 0x0C,
    MetadataIndex = 0x0D,
    SummaryOffset = 0x0E,
    DataEnd = 0x0F,
}

internal static class McapFormat
{
    /// <summary>The opcode and the length that stand before every record.</summary>
    public const int PrefixBytes = 9;

    /// <summary>A length beyond this is damage, not a reason to allocate.</summary>
    public const int MaxRecordBytes = 64 << 20;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', 13, 10];
}

internal abstract record McapRecord;

internal sealed record McapSchema(string Name, string Encoding, byte[] Data);

internal sealed record McapChannel(string Topic, string Encoding, McapSchema? Schema) : McapRecord;

internal sealed record McapMetadata(string Name, IReadOnlyDictionary<string, string> Values) : McapRecord;

/// <param name="Data">Lent by the reader until it reads on.</param>
internal sealed record McapMessage(McapChannel Channel, long TimeNs, ReadOnlyMemory<byte> Data) : McapRecord;
