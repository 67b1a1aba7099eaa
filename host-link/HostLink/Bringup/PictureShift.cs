using BioTrack.Core.Common;

namespace BioTrack.HostLink.Bringup;

/// <summary>Finds which way a scene slid sideways between two frames.</summary>
internal static class PictureShift
{
    private const int LeastPx = 4, MostPx = 48;

    /// <summary>The better direction must correlate this well, and this much better than the other.</summary>
    private const double LeastCorrelation = 0.3, LeastMargin = 0.15;

    /// <summary>1 for rightwards, -1 for leftwards, and 0 if the scene does not tell.</summary>
    public static int Direction(byte[] before, byte[] after)
    {
        (double[][] first, double[][] second) = (Gradients(before), Gradients(after));
        double Best(int sign) =>
            Enumerable.Range(LeastPx, MostPx - LeastPx + 1).Max(shift => Correlation(first, second, sign * shift));
        (double right, double left) = (Best(1), Best(-1));
        return Math.Max(right, left) < LeastCorrelation || Math.Abs(right - left) < LeastMargin
            ? 0
            : Math.Sign(right - left);
    }

    /// <summary>
    /// Luma's change along each row. The horizon and the light's level, which do not slide, drop out.
    /// </summary>
    private static double[][] Gradients(byte[] frame)
    {
        // Over a few pixels, so that a lens's distortion and a pixel of tilt still leave a match.
        const int SpanPx = 4;
        int Luma(int x, int y) => frame[(y * FrameFormat.RowBytes) + (2 * x)];
        return
        [
            .. Enumerable.Range(0, FrameFormat.Height - 1).Select(y => Enumerable.Range(0, FrameFormat.Width - SpanPx)
                .Select(x => (double)Luma(x + SpanPx, y) + Luma(x + SpanPx, y + 1) - Luma(x, y) - Luma(x, y + 1))
                .ToArray()),
        ];
    }

    private static double Correlation(double[][] first, double[][] second, int shift)
    {
        double product = 0, firstEnergy = 0, secondEnergy = 0;
        foreach ((double[] one, double[] other) in first.Zip(second))
        {
            for (int x = Math.Max(0, -shift); x < Math.Min(one.Length, one.Length - shift); x++)
            {
                product += one[x] * other[x + shift];
                firstEnergy += one[x] * one[x];
                secondEnergy += other[x + shift] * other[x + shift];
            }
        }

        return product / Math.Max(Math.Sqrt(firstEnergy * secondEnergy), 1);
    }
}
