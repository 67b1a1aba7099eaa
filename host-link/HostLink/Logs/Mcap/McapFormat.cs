using System.Text.Json;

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
    Attachment = 0x09,
    AttachmentIndex = 0x0A,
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

    /// <summary>Two offsets and a checksum.</summary>
    public const int FooterBytes = 20;

    /// <summary>The most that is loaded at once. Attachments are streamed, and have no limit.</summary>
    public const int MaxRecordBytes = 256 << 20;

    public const string JsonEncoding = "json", JsonSchemaEncoding = "jsonschema";

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', 13, 10];

    /// <summary>The best check that is left for bytes that no checksum covers.</summary>
    public static bool IsJson(ReadOnlySpan<byte> text)
    {
        try
        {
            var reader = new Utf8JsonReader(text);
            return reader.Read() && reader.TrySkip() && !reader.Read() && System.Text.Unicode.Utf8.IsValid(text);
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
