using BioTrack.Media;
using BitMiracle.LibTiff.Classic;
using SkiaSharp;

namespace BioTrack.Sim.Tests.Offline.Media;

public sealed class ImageFileTests : IDisposable
{
    private const int Width = 32, Height = 16;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The stored picture's corners are 0 and 1 above 2 and 3. These are the EXIF standard's views.</summary>
    [Theory]
    [InlineData(1, "0123")]
    [InlineData(2, "1032")]
    [InlineData(3, "3210")]
    [InlineData(4, "2301")]
    [InlineData(5, "0213")]
    [InlineData(6, "2031")]
    [InlineData(7, "3120")]
    [InlineData(8, "1302")]
    public void Every_orientation_tag_is_honoured_in_jpeg_png_and_tiff(byte tag, string corners)
    {
        static int Quadrant(int x, int y) => 85 * (2 * x / Width + 2 * (2 * y / Height));
        var stored = new RgbImage(Width, Height);
        for (int i = 0; i < stored.Pixels.Length; i++) stored.Pixels[i] = (byte)Quadrant(i / 3 % Width, i / 3 / Width);
        using SKBitmap bitmap = ImageFile.ToBitmap(stored);
        byte[] exif = [.. "MM"u8, 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, tag, 0, 0, 0, 0, 0, 0];
        byte[] jpeg = bitmap.Encode(SKEncodedImageFormat.Jpeg, 100).ToArray();
        byte[] png = bitmap.Encode(SKEncodedImageFormat.Png, 100).ToArray();
        File.WriteAllBytes(folder["a.jpg"], [0xFF, 0xD8, 0xFF, 0xE1, 0, 34, .. "Exif\0\0"u8, .. exif, .. jpeg[2..]]);
        File.WriteAllBytes(
            folder["b.png"], [.. png[..^12], 0, 0, 0, 26, .. "eXIf"u8, .. exif, 0, 0, 0, 0, .. png[^12..]]);
        WriteTiff("c.tif", 8, [Quadrant], tag);
        WriteTiff("d.tif", 16, [Quadrant], tag);

        Assert.All(Directory.GetFiles(folder.Root), file =>
        {
            RgbImage image = ImageFile.Read(file);
            int[] at = [0, image.Width - 1, image.Width * (image.Height - 1), image.Width * image.Height - 1];
            Assert.Equal(tag < 5 ? Width : Height, image.Width);
            Assert.Equal(corners, string.Concat(at.Select(pixel => (image.Pixels[3 * pixel] + 42) / 85)));
        });
    }

    [Theory]
    [InlineData(8, 0, 1)]
    [InlineData(12, 1000, 2)]
    [InlineData(16, 7000, 1)]
    [InlineData(16, 0, 16)]
    [InlineData(16, 0, 257)]
    [InlineData(32, -300, 1)]
    public void The_pages_of_a_tiff_are_frames_scaled_by_one_range(int bits, int black, int gain)
    {
        string path = WriteTiff("stack.TIFF", bits, [.. Enumerable.Range(0, 4).Select(page =>
            (Func<int, int, int>)((x, _) => black + gain * (x == 0 ? 0 : 85 * page)))]);

        using FrameSource source = FrameSource.Open(path);

        Assert.Equal([0, 85, 170, 255], source.Frames().Select(image => (int)image.Pixels[^1]));
    }

    [Theory]
    [InlineData("gray16be")]
    [InlineData("rgb48be")]
    public void A_16_bit_png_keeps_its_low_byte(string format)
    {
        string path = TestVideo.Make(
            folder["deep.png"], $"-f lavfi -i color=s=256x4,format=gray16le,geq=7000+X -frames:v 1 -pix_fmt {format}");

        byte[] pixels = ImageFile.Read(path).Pixels;

        Assert.All(Enumerable.Range(0, 256), x => Assert.InRange(pixels[3 * x], x - 4, x + 4));
    }

    [Fact]
    public void Dead_pixels_cost_little_contrast_and_a_small_hot_target_still_stands_out()
    {
        float[] samples = [.. Enumerable.Range(0, 100 * 100).Select(i => 7000f + i % 100)];
        (samples[510], samples[720], samples[930]) = (0, ushort.MaxValue, float.NaN);
        var picture = new DeepRaster(100, 100, 1, samples, ushort.MaxValue);
        LevelRange dead = LevelRange.Of([picture]);
        samples[5050] = samples[5051] = samples[5150] = samples[5151] = 9000;
        byte[] withTarget = picture.ToImage().Pixels;

        Assert.InRange(dead.White - dead.Black, 99, 125);
        Assert.Equal(255, withTarget[3 * 5050]);
        Assert.InRange(withTarget[3 * 99] - withTarget[0], 70, 128);
    }

    private string WriteTiff(string name, int bits, Func<int, int, int>[] pages, int orientation = 1)
    {
        using Tiff tiff = Tiff.Open(folder[name], "w");
        foreach (Func<int, int, int> level in pages)
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, Width);
            tiff.SetField(TiffTag.IMAGELENGTH, Height);
            tiff.SetField(TiffTag.BITSPERSAMPLE, bits);
            tiff.SetField(TiffTag.SAMPLEFORMAT, bits == 32 ? SampleFormat.IEEEFP : SampleFormat.UINT);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.LZW);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 5);
            tiff.SetField(TiffTag.ORIENTATION, orientation);
            for (int y = 0; y < Height; y++)
                tiff.WriteScanline(Pack([.. Enumerable.Range(0, Width).Select(x => level(x, y))], bits), y);
            tiff.WriteDirectory();
        }

        return folder[name];
    }

    private static byte[] Pack(int[] row, int bits) => bits switch
    {
        8 => [.. row.Select(level => (byte)level)],
        12 => Convert.FromHexString(string.Concat(row.Select(level => $"{level:X3}"))),
        16 => [.. row.SelectMany(level => BitConverter.GetBytes((ushort)level))],
        _ => [.. row.SelectMany(level => BitConverter.GetBytes((float)level))],
    };
}
