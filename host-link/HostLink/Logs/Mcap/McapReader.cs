using System.Buffers.Binary;
using System.IO.Hashing;
using BioTrack.Files;
using ZstdSharp;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Reads an MCAP file from front to back, one chunk in memory at a time. It needs no index, so a cut file reads
/// like a whole one, and after damage it goes on from the next intact chunk.
/// </summary>
internal sealed class McapReader : IDisposable
{
    // A chunk's times, size and checksum stand before the name of its compression.
    private const int CompressionAt = McapFormat.PrefixBytes + 28, ChunkFieldBytes = 40;
    private const int ScanBytes = 64 << 10, LongestCompressionName = 16;

    private readonly Stream _file;
    private readonly string _name;
    private readonly long _length;
    private readonly Dictionary<ushort, McapSchema> _schemas = [];
    private readonly Dictionary<ushort, McapChannel> _channels = [];
    private byte[] _buffer = new byte[ScanBytes];

    /// <param name="name">What messages call the file.</param>
    public McapReader(Stream file, string name)
    {
        (_file, _name) = (file, name);
        if (!file.CanSeek) throw Refusal("is a pipe or a device; save the log as a file first.");
        _length = file.Length;
        if (_length == 0) throw Refusal("is empty.");
        if (!ReadAt(0, McapFormat.Magic.Length).Span.SequenceEqual(McapFormat.Magic))
            throw Refusal("is not an MCAP log.");
        HasFooter = _length > 2 * McapFormat.Magic.Length
            && ReadAt(_length - McapFormat.Magic.Length, McapFormat.Magic.Length).Span.SequenceEqual(McapFormat.Magic);
    }

    /// <summary>Whether the file ends with its footer, as it does when its writer finished.</summary>
    public bool HasFooter { get; }

    /// <summary>How much of the file the reading so far has had to pass over.</summary>
    public long SkippedBytes { get; private set; }

    /// <summary>How much of the file has been read, from 0 to 1.</summary>
    public double FractionRead => (double)_file.Position / _length;

    public static McapReader Open(string path) => new(InputFile.Open(path), path);

    public IEnumerable<McapRecord> Records()
    {
        List<McapRecord> found = [];
        SkippedBytes = 0;
        for (long at = McapFormat.Magic.Length; at < _length;)
        {
            found.Clear();
            long next = TryRead(at, found);
            if (next < 0)
            {
                next = NextChunk(at + 1);
                SkippedBytes += next - at;
                found.Clear();
            }

            foreach (McapRecord record in found) yield return record;
            at = next;
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Reads one record and returns where the next starts, or -1 if this one is damaged or cut.</summary>
    private long TryRead(long at, List<McapRecord> found)
    {
        try
        {
            var prefix = new McapFieldReader(ReadAt(at, McapFormat.PrefixBytes));
            (var opcode, long length) = ((McapOpcode)prefix.U8(), prefix.U64());
            long next = at + McapFormat.PrefixBytes + length;
            if (opcode is 0 or > McapOpcode.DataEnd || length is < 0 or > McapFormat.MaxRecordBytes || next > _length)
                return -1;
            if (opcode == McapOpcode.DataEnd) return length == sizeof(uint) ? _length : -1;
            Parse(opcode, new McapFieldReader(ReadAt(at + McapFormat.PrefixBytes, (int)length)), found);
            return next;
        }
        catch (Exception e) when (e is InvalidDataException or ZstdException)
        {
            return -1;
        }
    }

    private void Parse(McapOpcode opcode, McapFieldReader fields, List<McapRecord> found)
    {
        switch (opcode)
        {
            case McapOpcode.Schema:
                _schemas.TryAdd(fields.U16(), new McapSchema(fields.Text(), fields.Text(), fields.Sized().ToArray()));
                break;
            case McapOpcode.Channel:
                (ushort id, ushort schemaId) = (fields.U16(), fields.U16());
                var declared = new McapChannel(fields.Text(), fields.Text(), _schemas.GetValueOrDefault(schemaId));
                if (_channels.TryAdd(id, declared)) found.Add(declared);
                break;
            case McapOpcode.Message:
                (ushort channelId, _, long timeNs, _) = (fields.U16(), fields.U32(), fields.U64(), fields.U64());
                if (timeNs >= 0 && _channels.TryGetValue(channelId, out McapChannel? channel))
                    found.Add(new McapMessage(channel, timeNs, fields.Rest));
                else SkippedBytes += fields.Rest.Length;
                break;
            case McapOpcode.MessageIndex:
                // Unused, but a wrong length here would silently step over intact chunks.
                (_, uint entryBytes) = (fields.U16(), fields.U32());
                if (entryBytes != fields.Rest.Length)
                    throw new InvalidDataException("A message index has two lengths.");
                break;
            case McapOpcode.Metadata:
                found.Add(new McapMetadata(fields.Text(), Pairs(new McapFieldReader(fields.Sized()))));
                break;
            case McapOpcode.Chunk:
                for (var records = new McapFieldReader(Unpack(fields)); !records.Rest.IsEmpty;)
                {
                    (var inner, ReadOnlyMemory<byte> body) = ((McapOpcode)records.U8(), records.Take(records.U64()));
                    if (inner != McapOpcode.Chunk) Parse(inner, new McapFieldReader(body), found);
                }

                break;
        }
    }

    private ReadOnlyMemory<byte> Unpack(McapFieldReader chunk)
    {
        (_, _, long size, uint crc, string compression) =
            (chunk.U64(), chunk.U64(), chunk.U64(), chunk.U32(), chunk.Text());
        ReadOnlyMemory<byte> records = chunk.Take(chunk.U64());
        if (!chunk.Rest.IsEmpty) throw new InvalidDataException("A chunk has two lengths.");
        if (compression == "lz4") throw Refusal("is compressed with lz4; only plain and zstd logs are read.");
        if (compression == "zstd")
        {
            using var zstd = new Decompressor();
            byte[] plain = new byte[Math.Clamp(size, 0, McapFormat.MaxRecordBytes)];
            records = plain.AsMemory(0, zstd.Unwrap(records.Span, plain));
        }

        bool intact = records.Length == size && (crc == 0 || crc == Crc32.HashToUInt32(records.Span));
        return intact ? records : throw new InvalidDataException("A chunk fails its checksum.");
    }

    private static Dictionary<string, string> Pairs(McapFieldReader fields)
    {
        Dictionary<string, string> pairs = [];
        while (!fields.Rest.IsEmpty) pairs[fields.Text()] = fields.Text();
        return pairs;
    }

    /// <summary>The next place that looks like the start of a chunk, or the end of the file.</summary>
    private long NextChunk(long from)
    {
        const int headBytes = McapFormat.PrefixBytes + ChunkFieldBytes + LongestCompressionName;
        for (; from + headBytes <= _length; from += ScanBytes - headBytes)
        {
            ReadOnlySpan<byte> bytes = ReadAt(from, ScanBytes).Span;
            for (int at = 0; at + headBytes <= bytes.Length; at++)
                if (bytes[at] == (byte)McapOpcode.Chunk && LengthsAgree(bytes[at..])) return from + at;
        }

        return _length;
    }

    private static bool LengthsAgree(ReadOnlySpan<byte> chunk)
    {
        uint nameBytes = BinaryPrimitives.ReadUInt32LittleEndian(chunk[CompressionAt..]);
        if (nameBytes > LongestCompressionName) return false;
        long recordsBytes =
            BinaryPrimitives.ReadInt64LittleEndian(chunk[(CompressionAt + sizeof(uint) + (int)nameBytes)..]);
        return BinaryPrimitives.ReadInt64LittleEndian(chunk[1..]) == ChunkFieldBytes + nameBytes + recordsBytes;
    }

    private ReadOnlyMemory<byte> ReadAt(long offset, int count)
    {
        if (count > _buffer.Length) _buffer = new byte[count + count / 2];
        _file.Position = offset;
        return _buffer.AsMemory(0, _file.ReadAtLeast(_buffer.AsSpan(0, count), count, throwOnEndOfStream: false));
    }

    private InputException Refusal(string why)
    {
        _file.Dispose();
        return new InputException($"{_name}: {why}");
    }
}
