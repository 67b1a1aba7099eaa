using SkiaSharp;

namespace BioTrack.Media;

/// <summary>The eight orientations of EXIF and TIFF, which say where a picture's first row and column belong.</summary>
internal static class Orientation
{
    public static RgbImage Upright(RgbImage stored, SKEncodedOrigin origin)
    {
        (bool transposed, bool lastColumnFirst, bool lastRowFirst) = origin switch
        {
            SKEncodedOrigin.TopRight => (false, true, false),
            SKEncodedOrigin.BottomRight => (false, true, true),
            SKEncodedOrigin.BottomLeft => (false, false, true),
            SKEncodedOrigin.LeftTop => (true, false, false),
            SKEncodedOrigin.RightTop => (true, false, true),
            SKEncodedOrigin.RightBottom => (true, true, true),
            SKEncodedOrigin.LeftBottom => (true, true, false),
            _ => default,
        };
        if (!(transposed || lastColumnFirst || lastRowFirst)) return stored;

        RgbImage upright = transposed ? new(stored.Height, stored.Width) : new(stored.Width, stored.Height);
        (byte[] source, byte[] target) = (stored.Pixels, upright.Pixels);
        for (int y = 0, to = 0; y < upright.Height; y++)
        {
            for (int x = 0; x < upright.Width; x++, to += 3)
            {
                (int column, int row) = transposed ? (y, x) : (x, y);
                if (lastColumnFirst) column = stored.Width - 1 - column;
                if (lastRowFirst) row = stored.Height - 1 - row;
                int from = 3 * (row * stored.Width + column);
                (target[to], target[to + 1], target[to + 2]) = (source[from], source[from + 1], source[from + 2]);
            }
        }

        return upright;
    }
}
