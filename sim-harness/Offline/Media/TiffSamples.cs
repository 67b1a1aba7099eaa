using BioTrack.Files;
using BitMiracle.LibTiff.Classic;

namespace BioTrack.Media;

/// <summary>Reads a TIFF page of more than 8 bits a sample, which the library would cut to its top byte.</summary>
internal static class TiffSamples
{
    /// <summary>Null where the page is damaged.</summary>
    public static DeepRaster? Read(Tiff tiff, string name, int width, int height)
    {
        int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;
        (int bits, var format) = (Field(TiffTag.BITSPERSAMPLE), (SampleFormat)Field(TiffTag.SAMPLEFORMAT));
        var photometric = (Photometric)(tiff.GetField(TiffTag.PHOTOMETRIC)?[0].ToInt() ?? (int)Photometric.MINISBLACK);
        if (photometric is not (Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.RGB))
            throw new InputException($"{name}: has {bits}-bit {photometric} colours; save it as grey or RGB.");
        Func<byte[], int, int, float> sampleAt = Reader(bits, format)
            ?? throw new InputException($"{name}: has {bits}-bit {format} samples; save it with 16 or 32 bits.");

        // A strip is a tile as wide as the page. Separate planes have tiles of their own for each channel.
        bool tiled = tiff.IsTiled(), planar = (PlanarConfig)Field(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE;
        int tileWidth = tiled ? Field(TiffTag.TILEWIDTH) : width;
        int tileHeight = tiled ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), height);
        ImageFile.RequireWithinLimit(name, tileWidth, tileHeight);
        int channels = photometric == Photometric.RGB ? 3 : 1, stride = planar ? 1 : Field(TiffTag.SAMPLESPERPIXEL);
        int rowBytes = tiled ? tiff.TileRowSize() : tiff.ScanlineSize();
        byte[] tile = new byte[tiled ? tiff.TileSize() : tiff.StripSize()];
        float[] samples = new float[width * height * channels];

        bool ReadTile(int left, int top, short plane) => 0 < (tiled
            ? tiff.ReadTile(tile, 0, left, top, 0, plane)
            : tiff.ReadEncodedStrip(tiff.ComputeStrip(top, plane), tile, 0, -1));

        void CopyChannel(int left, int top, int channel)
        {
            for (int y = 0; y < Math.Min(tileHeight, height - top); y++)
            {
                for (int x = 0; x < Math.Min(tileWidth, width - left); x++)
                {
                    samples[((top + y) * width + left + x) * channels + channel] =
                        sampleAt(tile, y * rowBytes, x * stride + (planar ? 0 : channel));
                }
            }
        }

        for (int top = 0; top < height; top += tileHeight)
        {
            for (int left = 0; left < width; left += tileWidth)
            {
                for (short channel = 0; channel < channels; channel++)
                {
                    if ((planar || channel == 0) && !ReadTile(left, top, channel)) return null;
                    CopyChannel(left, top, channel);
                }
            }
        }

        bool unsigned = format is not (SampleFormat.INT or SampleFormat.IEEEFP);
        float fullScale = unsigned ? MathF.Pow(2, bits) - 1 : float.PositiveInfinity;
        for (int i = 0; photometric == Photometric.MINISWHITE && i < samples.Length; i++)
            samples[i] = (unsigned ? fullScale : 0) - samples[i];
        return new DeepRaster(width, height, channels, samples, fullScale);
    }

    /// <summary>Takes the bytes, where a row starts, and a sample's index in it. Bytes are in native order.</summary>
    private static Func<byte[], int, int, float>? Reader(int bits, SampleFormat format) => (bits, format) switch
    {
        (16, SampleFormat.IEEEFP) => (bytes, row, i) => (float)BitConverter.ToHalf(bytes, row + 2 * i),
        (32, SampleFormat.IEEEFP) => (bytes, row, i) => BitConverter.ToSingle(bytes, row + 4 * i),
        (64, SampleFormat.IEEEFP) => (bytes, row, i) => (float)BitConverter.ToDouble(bytes, row + 8 * i),
        (16, SampleFormat.INT) => (bytes, row, i) => BitConverter.ToInt16(bytes, row + 2 * i),
        (32, SampleFormat.INT) => (bytes, row, i) => BitConverter.ToInt32(bytes, row + 4 * i),
        (_, not (SampleFormat.UINT or SampleFormat.VOID)) => null,
        (16, _) => (bytes, row, i) => BitConverter.ToUInt16(bytes, row + 2 * i),
        (32, _) => (bytes, row, i) => BitConverter.ToUInt32(bytes, row + 4 * i),
        ( < 16, _) => (bytes, row, i) => Packed(bytes.AsSpan(row), i * bits, bits),
        _ => null,
    };

    /// <summary>Samples of 10, 12 or 14 bits follow one another with no padding, the highest bit first.</summary>
    private static int Packed(ReadOnlySpan<byte> row, int firstBit, int bits)
    {
        int end = firstBit + bits, window = 0;
        for (int at = firstBit / 8; at <= (end - 1) / 8; at++) window = window << 8 | row[at];
        return (window >> (-end & 7)) & ((1 << bits) - 1);
    }
}
