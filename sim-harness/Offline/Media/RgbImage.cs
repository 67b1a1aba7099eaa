namespace BioTrack.Media;

/// <summary>A picture as rows of red, green and blue bytes, from the top left.</summary>
internal sealed class RgbImage(int width, int height)
{
    public int Width { get; } = width;
    public int Height { get; } = height;
    public byte[] Pixels { get; } = new byte[width * height * 3];
}
