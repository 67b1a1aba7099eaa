using BioTrack.Files;
using SkiaSharp;

namespace BioTrack.Media;

/// <summary>Reads and writes still pictures.</summary>
internal static class ImageFile
{
    public const string Formats = "JPEG, PNG, TIFF, BMP or WebP";
    public const int MaxPixels = 64_000_000;
    private const int MaxBytes = 256 << 20;

    /// <summary>The picture as a viewer shows it: upright, and with 8 bits a channel.</summary>
    public static RgbImage Read(string path) => Read(path, levels: null);

    /// <param name="levels">For a picture of more than 8 bits. Null stands for the range that it uses.</param>
    public static RgbImage Read(string path, LevelRange? levels) => Decode(path).ToImage(levels);

    /// <summary>Goes by the content, not the name. Of a TIFF file it gives the first page.</summary>
    public static Raster Decode(string path)
    {
        byte[] bytes = ReadBytes(path);
        if (TiffFile.HasTiffSignature(bytes))
        {
            using var tiff = new TiffFile(path);
            return tiff.Read(0);
        }

        using SKData data = SKData.CreateCopy(bytes);
        using SKCodec codec = SKCodec.Create(data)
            ?? throw new DamagedImageException(path, $"is not a {Formats} image");
        (int width, int height) = (codec.Info.Width, codec.Info.Height);
        RequireWithinLimit(path, width, height);
        bool isPng = codec.EncodedFormat == SKEncodedImageFormat.Png;
        SKEncodedOrigin origin = isPng ? PngFile.Origin(bytes) : codec.EncodedOrigin;
        if (isPng && PngFile.Has16Bits(bytes)) return PngFile.Read16Bits(bytes, path) with { Origin = origin };

        using var bitmap = new SKBitmap(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Unpremul));
        if (codec.GetPixels(bitmap.Info, bitmap.GetPixels()) != SKCodecResult.Success)
            throw new DamagedImageException(path);
        return new RgbRaster(RgbImage.FromRgba(width, height, bitmap.GetPixelSpan())) { Origin = origin };
    }

    public static void RequireWithinLimit(string name, int width, int height)
    {
        if ((long)width * height > MaxPixels)
            throw new InputException($"{name}: has {width} x {height} pixels; the limit is {MaxPixels:N0} in all.");
    }

    public static void WritePng(string path, RgbImage image)
    {
        using SKBitmap bitmap = ToBitmap(image);
        OutputFile.Write(path, stream => bitmap.Encode(stream, SKEncodedImageFormat.Png, 100));
    }

    public static SKBitmap ToBitmap(RgbImage image)
    {
        var bitmap = new SKBitmap(new SKImageInfo(image.Width, image.Height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        Span<byte> rgba = bitmap.GetPixelSpan();
        byte[] rgb = image.Pixels;
        for (int from = 0, to = 0; from < rgb.Length; from += 3, to += 4)
            (rgba[to], rgba[to + 1], rgba[to + 2], rgba[to + 3]) = (rgb[from], rgb[from + 1], rgb[from + 2], 255);
        return bitmap;
    }

    private static byte[] ReadBytes(string path)
    {
        using FileStream file = InputFile.Open(path, MaxBytes);
        using var bytes = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        file.CopyTo(bytes);
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }
}
