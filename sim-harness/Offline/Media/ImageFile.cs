using BioTrack.Files;
using SkiaSharp;

namespace BioTrack.Media;

/// <summary>Reads and writes still pictures.</summary>
internal static class ImageFile
{
    public const int MaxPixels = 64_000_000;
    private const int MaxBytes = 256 << 20;

    public static RgbImage Read(string path)
    {
        using FileStream file = InputFile.Open(path, MaxBytes);
        using SKData data = SKData.Create(file);
        using SKCodec codec = (data is null ? null : SKCodec.Create(data))
            ?? throw new InputException($"{path}: is not a JPEG, PNG, BMP or WebP image.");
        (int width, int height) = (codec.Info.Width, codec.Info.Height);
        if ((long)width * height > MaxPixels)
            throw new InputException($"{path}: has {width} x {height} pixels; the limit is {MaxPixels:N0} in all.");

        using var bitmap = new SKBitmap(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Unpremul));
        if (codec.GetPixels(bitmap.Info, bitmap.GetPixels()) != SKCodecResult.Success)
            throw new InputException($"{path}: the image is damaged or cut short.");

        var image = new RgbImage(width, height);
        ReadOnlySpan<byte> rgba = bitmap.GetPixelSpan();
        byte[] rgb = image.Pixels;
        for (int from = 0, to = 0; to < rgb.Length; from += 4, to += 3)
            (rgb[to], rgb[to + 1], rgb[to + 2]) = (rgba[from], rgba[from + 1], rgba[from + 2]);
        return image;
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
}
