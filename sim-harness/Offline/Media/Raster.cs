using SkiaSharp;

namespace BioTrack.Media;

/// <summary>A picture as it was decoded: either 8-bit colour, or deeper samples that have yet to be scaled.</summary>
internal abstract record Raster(int Width, int Height)
{
    /// <summary>An EXIF or TIFF orientation that has yet to be applied.</summary>
    public SKEncodedOrigin Origin { get; init; } = SKEncodedOrigin.TopLeft;

    /// <summary>The picture as a viewer shows it.</summary>
    /// <param name="levels">For deep samples. By default, the range that this picture uses.</param>
    public RgbImage ToImage(LevelRange? levels = null) => Orientation.Upright(Scaled(levels), Origin);

    protected abstract RgbImage Scaled(LevelRange? levels);
}

internal sealed record RgbRaster(RgbImage Image) : Raster(Image.Width, Image.Height)
{
    protected override RgbImage Scaled(LevelRange? levels) => Image;
}

/// <summary>Samples of more than 8 bits, as thermal, depth and machine-vision cameras give.</summary>
/// <param name="Channels">1 for grey, or 3 for red, green and blue.</param>
/// <param name="FullScale">The greatest value of the format. Floats have none, and give infinity.</param>
internal sealed record DeepRaster(int Width, int Height, int Channels, float[] Samples, float FullScale)
    : Raster(Width, Height)
{
    public static DeepRaster Of16Bits(int width, int height, ReadOnlySpan<ushort> samples)
    {
        float[] values = new float[samples.Length];
        for (int i = 0; i < values.Length; i++) values[i] = samples[i];
        return new DeepRaster(width, height, samples.Length / (width * height), values, ushort.MaxValue);
    }

    protected override RgbImage Scaled(LevelRange? levels)
    {
        (float black, float white) = levels ?? LevelRange.Of([this]);
        float gain = byte.MaxValue / (white - black);
        var image = new RgbImage(Width, Height);
        byte[] rgb = image.Pixels;
        int copies = 3 / Channels, to = 0;
        foreach (float sample in Samples)
        {
            // The conversion turns NaN, which marks a pixel with no reading, into black.
            byte level = (byte)Math.Clamp((int)((sample - black) * gain + 0.5f), 0, byte.MaxValue);
            for (int copy = 0; copy < copies; copy++) rgb[to++] = level;
        }

        return image;
    }
}
