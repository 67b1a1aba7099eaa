using System.IO.Hashing;
using BioTrack.Files;

namespace BioTrack.HostLink.Logs.Mcap;

/// <param name="Next">Where the record after it starts.</param>
/// <param name="FitsExactly">Its fields end just where its length says, which chance bytes all but never do.</param>
internal readonly record struct McapParsed(McapRecord Record, long Next, bool FitsExactly);

/// <summary>
/// Reads the one record that starts at a place in a file. What it returns is lent until the next read.
/// </summary>
internal sealed class McapParser(McapSource source, string name)
{
    private const int LongestCompressionName = 32, ChunkHeadBytes = 40 + LongestCompressionName;

    /// <summary>Whether any chunk had a sensible head, intact or not.</summary>
    public bool SawChunk { get; private set; }

    /// <summary>One that a chunk named and that is not known. It may be damage too.</summary>
    public string? UnknownCompression { get; private set; }

    /// <summary>Null if there is no record there, or it is cut short or fails its checksum.</summary>
    public McapParsed? TryParse(long at)
    {
        if (Prefix(at) is not var (opcode, length) || length > source.Length - at - McapFormat.PrefixBytes) return null;
        long bodyAt = at + McapFormat.PrefixBytes, next = bodyAt + length;
        try
        {
            if (opcode == McapOpcode.Attachment) return new(Attachment(at, bodyAt, next), next, FitsExactly: true);
            if (opcode == McapOpcode.Chunk) return Chunk(bodyAt, length);
            if (length > McapFormat.MaxRecordBytes) return null;
            var fields = new McapFieldReader(source.Read(bodyAt, (int)length));
            McapRecord record = Parse(opcode, ref fields, isVerified: false);
            return new(record, next, fields.Rest.IsEmpty && record is not (McapMessage or McapOtherRecord));
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Whether a record might start here, or the file ends.</summary>
    public bool IsBoundary(long at) => source.Length - at < McapFormat.PrefixBytes
        || Prefix(at) is (McapOpcode.Attachment, _) or (_, <= McapFormat.MaxRecordBytes);

    private static McapRecord Parse(McapOpcode opcode, ref McapFieldReader fields, bool isVerified)
    {
        switch (opcode)
        {
            case McapOpcode.Header:
                (string profile, _) = (fields.Text(), fields.Text());
                return new McapHeader(profile);
            case McapOpcode.Schema:
                return new McapSchemaRecord(fields.U16(), new(fields.Text(), fields.Text(), fields.Sized().ToArray()));
            case McapOpcode.Channel:
                return new McapChannelRecord(
                    fields.U16(), fields.U16(), new(fields.Text(), fields.Text(), null) { Metadata = fields.Map() });
            case McapOpcode.Message:
                return new McapMessage(
                    fields.U16(), fields.U32(), fields.U64(), fields.U64(), fields.Take(fields.Rest.Length))
                {
                    IsVerified = isVerified,
                };
            case McapOpcode.MessageIndex:
                return new McapMessageIndex(fields.U16(), Sum(fields.Sized(), skipBytes: 0));
            case McapOpcode.ChunkIndex:
                fields.Take(4 * sizeof(long));
                return new McapChunkIndex(Sum(fields.Sized(), skipBytes: sizeof(ushort)));
            case McapOpcode.Metadata:
                return new McapMetadata(fields.Text(), fields.Map());
            case McapOpcode.Statistics:
                (long messages, _, _) = (fields.U64(), fields.U16(), fields.U32());
                return new McapStatistics(messages, fields.U32(), fields.U32());
            case McapOpcode.DataEnd:
                return new McapDataEnd(fields.U32());
            default:
                return new McapOtherRecord();
        }
    }

    private static long Sum(ReadOnlyMemory<byte> entries, int skipBytes)
    {
        long sum = 0;
        for (var fields = new McapFieldReader(entries); !fields.Rest.IsEmpty; sum += fields.U64())
            fields.Take(skipBytes);
        return sum;
    }

    private (McapOpcode Opcode, long Length)? Prefix(long at)
    {
        var fields = new McapFieldReader(source.Read(at, McapFormat.PrefixBytes));
        if (fields.Rest.Length < McapFormat.PrefixBytes) return null;
        (var opcode, long length) = ((McapOpcode)fields.U8(), fields.U64());
        return opcode == 0 || length < 0 ? null : (opcode, length);
    }

    private McapParsed? Chunk(long bodyAt, long length)
    {
        ReadOnlyMemory<byte> headBytes = source.Read(bodyAt, (int)Math.Min(length, ChunkHeadBytes));
        var head = new McapFieldReader(headBytes);
        (long startNs, long endNs, long plainBytes, uint crc) = (head.U64(), head.U64(), head.U64(), head.U32());
        (string compression, long storedBytes) = (head.Text(), head.U64());
        long storedAt = bodyAt + headBytes.Length - head.Rest.Length, next = bodyAt + length;
        if (storedBytes != next - storedAt || (storedBytes == 0 && plainBytes != 0)) return null;

        SawChunk = true;
        if (!McapCompression.IsKnown(compression)) UnknownCompression = compression;
        if (storedBytes > McapFormat.MaxRecordBytes)
            throw new InputException(
                $"{name}: has a chunk of {storedBytes:N0} bytes; the limit is {McapFormat.MaxRecordBytes:N0}.");
        if (plainBytes is < 0 or > McapFormat.MaxRecordBytes) return null;
        ReadOnlyMemory<byte> plain =
            McapCompression.Decompress(compression, source.Read(storedAt, (int)storedBytes), (int)plainBytes);
        if (crc != 0 && crc != Crc32.HashToUInt32(plain.Span)) return null;

        List<(long, McapRecord)> records = [];
        for (var inner = new McapFieldReader(plain); !inner.Rest.IsEmpty;)
        {
            long offset = plain.Length - inner.Rest.Length;
            (var opcode, var fields) = ((McapOpcode)inner.U8(), new McapFieldReader(inner.Take(inner.U64())));
            if (opcode == 0) return null;
            records.Add((offset, Parse(opcode, ref fields, isVerified: crc != 0)));
        }

        return new(new McapChunk(startNs, endNs, crc != 0, records), next, FitsExactly: true);
    }

    private McapAttachment Attachment(long at, long bodyAt, long next)
    {
        ReadOnlyMemory<byte> headBytes = source.Read(bodyAt, (int)Math.Min(next - bodyAt, McapSource.WindowBytes));
        var head = new McapFieldReader(headBytes);
        var attachment =
            new McapAttachment(at, next - at, head.U64(), head.U64(), head.Text(), head.Text(), head.U64());
        long crcAt = next - sizeof(uint);
        if (attachment.DataBytes < 0 || attachment.DataBytes != crcAt - (bodyAt + headBytes.Length - head.Rest.Length))
            throw new InvalidDataException("An attachment has two lengths.");
        uint crc = new McapFieldReader(source.Read(crcAt, sizeof(uint))).U32();

        // Zeros that cover its end also take its checksum away, but they seldom stop there.
        bool intact = crc == 0 ? IsBoundary(next) : crc == source.Crc(bodyAt, crcAt);
        return intact ? attachment : throw new InvalidDataException("An attachment fails its checksum.");
    }
}
