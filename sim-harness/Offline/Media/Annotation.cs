namespace BioTrack.Media;

/// <summary>Draws on a frame in place. Whatever falls outside the picture is left out.</summary>
internal static class Annotation
{
    // Colours as 0xRRGGBB, which colour-blind viewers can tell apart too.
    public const int Yellow = 0xFFE000;
    public const int Cyan = 0x00D0FF;
    public const int Magenta = 0xFF30C0;

    private const int RowsPerLineWidth = 240;
    private const int MarkerGap = 5;
    private const int MarkerArm = 6;

    /// <summary>Outlines the box whose top left corner is at x, y.</summary>
    public static void DrawBox(this RgbImage image, double x, double y, double width, double height, int colour)
    {
        int line = LineWidth(image);
        Fill(image, x, y, width, line, colour);
        Fill(image, x, y + height - line, width, line, colour);
        Fill(image, x, y, line, height, colour);
        Fill(image, x + width - line, y, line, height, colour);
    }

    /// <summary>Draws cross-hairs with an open centre, so that a target of a few pixels stays in sight.</summary>
    public static void DrawMarker(this RgbImage image, double x, double y, int colour)
    {
        int line = LineWidth(image), gap = MarkerGap * line, arm = MarkerArm * line;
        (double left, double top) = (x - line / 2, y - line / 2);
        Fill(image, left - gap - arm, top, arm, line, colour);
        Fill(image, left + line + gap, top, arm, line, colour);
        Fill(image, left, top - gap - arm, line, arm, colour);
        Fill(image, left, top + line + gap, line, arm, colour);
    }

    private static int LineWidth(RgbImage image) => 1 + Math.Min(image.Width, image.Height) / RowsPerLineWidth;

    private static void Fill(RgbImage image, double x, double y, double width, double height, int colour)
    {
        ReadOnlySpan<byte> rgb = [(byte)(colour >> 16), (byte)(colour >> 8), (byte)colour];
        (int left, int right) = (Clip(x, image.Width), Clip(x + width, image.Width));
        for (int row = Clip(y, image.Height); row < Clip(y + height, image.Height); row++)
        {
            for (int column = left; column < right; column++)
                rgb.CopyTo(image.Pixels.AsSpan((row * image.Width + column) * 3));
        }
    }

    private static int Clip(double position, int size) => (int)Math.Clamp(Math.Floor(position + 0.5), 0, size);
}
