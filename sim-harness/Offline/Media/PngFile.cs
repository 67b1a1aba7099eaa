using System.Buffers.Binary;
using System.Runtime.InteropServices;
using SkiaSharp;
using StbImageSharp;

namespace BioTrack.Media;

/// <summary>What Skia leaves out of a PNG file: the low byte of 16-bit samples, and the EXIF orientation.</summary>
internal static class PngFile
{
    private const int SignatureBytes = 8, BitDepthOffset = 24, ColourTypeOffset = 25, ColourFlag = 2;

    /// <summary>A chunk is its length, its name, its data and a checksum.</summary>
    private const int ChunkHeaderBytes = 8, ChunkOverheadBytes = 12;

    public static bool Has16Bits(ReadOnlySpan<byte> png) => png[BitDepthOffset] == 16;

    public static unsafe DeepRaster Read16Bits(byte[] png, string name)
    {
        int channels = (png[ColourTypeOffset] & ColourFlag) == 0 ? 1 : 3, width, height, stored;
        using var stream = new MemoryStream(png);
        ushort* samples = StbImage.stbi__load_and_postprocess_16bit(
            new StbImage.stbi__context(stream), &width, &height, &stored, channels);
        if (samples is null) throw new DamagedImageException(name);
        try
        {
            return DeepRaster.Of16Bits(width, height, new ReadOnlySpan<ushort>(samples, width * height * channels));
        }
        finally
        {
            Marshal.FreeHGlobal((nint)samples);
        }
    }

    public static SKEncodedOrigin Origin(byte[] png)
    {
        for (long at = SignatureBytes; at + ChunkOverheadBytes <= png.Length;)
        {
            ReadOnlySpan<byte> chunk = png.AsSpan((int)at);
            uint length = BinaryPrimitives.ReadUInt32BigEndian(chunk);
            at += (long)length + ChunkOverheadBytes;
            if (at <= png.Length && chunk[sizeof(uint)..].StartsWith("eXIf"u8))
                return ExifOrigin(chunk.Slice(ChunkHeaderBytes, (int)length));
        }

        return SKEncodedOrigin.TopLeft;
    }

    /// <summary>Finds the orientation's entry: tag 0x0112, one short, in either byte order.</summary>
    private static SKEncodedOrigin ExifOrigin(ReadOnlySpan<byte> exif)
    {
        ReadOnlySpan<byte> entry =
            exif.StartsWith("II"u8) ? [0x12, 1, 3, 0, 1, 0, 0, 0] : [1, 0x12, 0, 3, 0, 0, 0, 1, 0];
        int at = exif.IndexOf(entry);
        return at >= 0 && at + entry.Length < exif.Length
            ? (SKEncodedOrigin)exif[at + entry.Length]
            : SKEncodedOrigin.TopLeft;
    }
}
