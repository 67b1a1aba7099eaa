namespace BioTrack.Media;

/// <summary>A picture as rows of red, green and blue bytes, from the top left.</summary>
internal sealed class RgbImage(int width, int height)
{
    public int Width { get; } = width;
    public int Height { get; } = height;
    public byte[] Pixels { get; } = new byte[width * height * 3];

    /// <summary>Drops the alpha channel.</summary>
    public static RgbImage FromRgba(int width, int height, ReadOnlySpan<byte> rgba)
    {
        var image = new RgbImage(width, height);
        byte[] rgb = image.Pixels;
        for (int from = 0, to = 0; to < rgb.Length; from += 4, to += 3)
            (rgb[to], rgb[to + 1], rgb[to + 2]) = (rgba[from], rgba[from + 1], rgba[from + 2]);
        return image;
    }
}
