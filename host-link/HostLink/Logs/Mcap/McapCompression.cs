using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>The compressions that the MCAP registry names for chunks.</summary>
internal static class McapCompression
{
    public const string None = "", Zstd = "zstd", Lz4 = "lz4";

    public static bool IsKnown(string name) => name is None or Zstd or Lz4;

    public static ReadOnlySpan<byte> Compress(string name, ReadOnlySpan<byte> plain)
    {
        if (name == None) return plain;
        ArgumentOutOfRangeException.ThrowIfNotEqual(name, Zstd);
        using var zstd = new Compressor();
        return zstd.Wrap(plain);
    }

    /// <exception cref="InvalidDataException">The data is damaged, or does not give that many bytes.</exception>
    public static ReadOnlyMemory<byte> Decompress(string name, ReadOnlyMemory<byte> stored, int plainBytes)
    {
        ReadOnlyMemory<byte> plain = name switch
        {
            None => stored,
            Zstd => FromZstd(stored.Span, plainBytes),
            Lz4 => FromLz4(stored, plainBytes),
            _ => throw new InvalidDataException("A chunk has an unknown compression."),
        };
        return plain.Length == plainBytes
            ? plain
            : throw new InvalidDataException("A chunk is not of its stated size.");
    }

    private static ReadOnlyMemory<byte> FromZstd(ReadOnlySpan<byte> stored, int plainBytes)
    {
        try
        {
            using var zstd = new Decompressor();
            byte[] plain = GC.AllocateUninitializedArray<byte>(plainBytes);
            return plain.AsMemory(0, zstd.Unwrap(stored, plain));
        }
        catch (ZstdException e)
        {
            throw new InvalidDataException("A zstd chunk is damaged.", e);
        }
    }

    private static ReadOnlyMemory<byte> FromLz4(ReadOnlyMemory<byte> stored, int plainBytes)
    {
        try
        {
            using Stream frames = LZ4Stream.Decode(new MemoryStream(stored.ToArray()));
            byte[] plain = GC.AllocateUninitializedArray<byte>(plainBytes);
            return plain.AsMemory(0, frames.ReadAtLeast(plain, plainBytes, throwOnEndOfStream: false));
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The library has no one exception for damage: it throws whatever the wrong byte leads to.
            throw new InvalidDataException("An lz4 chunk is damaged.", e);
        }
    }
}
