using System.IO.Hashing;
using BioTrack.HostLink.Logs.Mcap;
using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace BioTrack.HostLink.Tests.Logs;

/// <summary>
/// Rewrites a log as other MCAP tools do: channels numbered anew and declared once, just before their first message,
/// with no checksum over the data section. It shares no more than the laying out of numbers with our writer.
/// </summary>
/// <param name="Compression">Null for a file without chunks.</param>
internal sealed record OtherTool(string? Compression)
{
    public const string AttachmentName = "notes.txt", MetadataName = "lab";

    private const int MessagesInAChunk = 5, FirstId = 40;

    public bool WritesSummary { get; init; } = true;

    public Func<IEnumerable<McapMessage>, IEnumerable<McapMessage>> Order { get; init; } = messages => messages;

    public static byte[] AttachmentData { get; } = [.. Enumerable.Range(0, 3000).Select(at => (byte)(at * at))];

    public byte[] Rewrite(byte[] log)
    {
        using var source = new McapReader(new MemoryStream(log), "source");
        McapRecordBuilder file = new(), summary = new();
        file.Raw(McapFormat.Magic).Begin(McapOpcode.Header).Text("").Text("another tool").End();
        HashSet<ushort> declared = [];
        McapMessage[][] groups = [.. Order(source.Messages()).Chunk(MessagesInAChunk)];
        foreach ((int index, McapMessage[] group) in groups.Index())
        {
            var records = new McapRecordBuilder();
            foreach (McapMessage message in group)
            {
                int id = FirstId - message.ChannelId;
                if (declared.Add(message.ChannelId))
                    Declare(id, source.Contents.Channels[message.ChannelId], records, summary);
                records.Begin(McapOpcode.Message).U16(id).U32(message.Sequence)
                    .U64(message.TimeNs).U64(message.PublishTimeNs).Raw(message.Data.Span).End();
            }

            if (Compression is null) file.Raw(records.Written);
            else WriteChunk(file, group, records.Written.ToArray());
            if (index == groups.Length / 2) WriteExtras(file, source.Contents.Metadata);
        }

        file.Begin(McapOpcode.DataEnd).U32(0).End();
        if (!WritesSummary) summary.Clear();
        summary.U8((byte)McapOpcode.Footer).U64(McapFormat.FooterBytes).U64(WritesSummary ? file.Length : 0).U64(0);
        summary.U32(WritesSummary ? Crc32.HashToUInt32(summary.Written) : 0);
        return file.Raw(summary.Written).Raw(McapFormat.Magic).Written.ToArray();
    }

    private static void Declare(int id, McapChannel channel, params McapRecordBuilder[] places)
    {
        foreach (McapRecordBuilder place in places)
        {
            place.Begin(McapOpcode.Schema).U16(id)
                .Text(channel.Schema!.Name).Text(channel.Schema.Encoding).Sized(channel.Schema.Data).End();
            place.Begin(McapOpcode.Channel).U16(id).U16(id).Text(channel.Topic).Text(channel.Encoding).Map([]).End();
        }
    }

    private static void WriteExtras(McapRecordBuilder file, List<McapMetadata> kept)
    {
        foreach (McapMetadata metadata in kept.Append(new(MetadataName, new() { ["room"] = "B12" })))
            file.Begin(McapOpcode.Metadata).Text(metadata.Name).Map(metadata.Values).End();
        McapRecordBuilder fields = new McapRecordBuilder().U64(7).U64(5).Text(AttachmentName).Text("text/plain")
            .U64(AttachmentData.Length).Raw(AttachmentData);
        file.Begin(McapOpcode.Attachment).Raw(fields.Written).U32(Crc32.HashToUInt32(fields.Written)).End();

        // Opcodes from 0x80 are left to applications, and every other reader must step over them.
        file.Begin((McapOpcode)0x80).Text("private").End();
    }

    private void WriteChunk(McapRecordBuilder file, McapMessage[] messages, byte[] records)
    {
        var stored = new MemoryStream();
        using (Stream packer = Compression switch
        {
            "zstd" => new CompressionStream(stored),
            "lz4" => LZ4Stream.Encode(stored),
            _ => stored,
        })
        {
            packer.Write(records);
        }

        byte[] bytes = stored.ToArray();
        file.Begin(McapOpcode.Chunk).U64(messages.Min(one => one.TimeNs)).U64(messages.Max(one => one.TimeNs))
            .U64(records.Length).U32(Crc32.HashToUInt32(records)).Text(Compression!).U64(bytes.Length).Raw(bytes).End();
    }
}
