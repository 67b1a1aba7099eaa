using System.Numerics;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>One frame, as the colour (0xRRGGBB) at any point. Generated frames are never drawn in full.</summary>
internal delegate int ColourField(float x, float y);

/// <summary>
/// Comaniciu's mean shift on a colour histogram, with a window of fixed size. The firmware's own is bound to its
/// camera's frames, so it cannot run the paper's clips.
/// </summary>
internal sealed class HistogramMeanShift
{
    private const int SamplesPerSide = 16, MostSteps = 10, Bins = 1 << 12;
    private const float SettledPixels = 0.5f;

    private readonly (Vector2 Offset, float Weight)[] kernel;
    private readonly float[] model, fractions = new float[Bins];
    private readonly int[] bins;
    private readonly float modelLength;

    public HistogramMeanShift(ColourField first, Box target)
    {
        kernel =
        [
            .. from i in Enumerable.Range(0, SamplesPerSide * SamplesPerSide)
               let unit =
                   new Vector2(i % SamplesPerSide + 0.5f, i / SamplesPerSide + 0.5f) * 2 / SamplesPerSide - Vector2.One
               where unit.Length() < 1
               select (unit * new Vector2(target.Width, target.Height) / 2, 1 - unit.LengthSquared()),
        ];
        bins = new int[kernel.Length];
        Count(first, target.Centre);
        model = [.. fractions];
        modelLength = MathF.Sqrt(bins.Distinct().Sum(bin => model[bin] * model[bin]));
    }

    /// <summary>
    /// The nearest likeness of the target, and λ there: the inner product of the two unit histograms.
    /// </summary>
    public (Vector2 Place, float Resemblance) Seek(ColourField view, Vector2 place)
    {
        Count(view, place);
        for (int step = 0; step < MostSteps; step++)
        {
            Vector2 shift = Shift();
            Count(view, place += shift);
            if (shift.Length() < SettledPixels) break;
        }

        (float product, float squares) = (0, 0);
        for (int i = 0; i < bins.Length; i++)
            (product, squares) =
                (product + kernel[i].Weight * model[bins[i]], squares + kernel[i].Weight * fractions[bins[i]]);
        return (place, Math.Min(1, product / (MathF.Sqrt(squares) * modelLength)));
    }

    private Vector2 Shift()
    {
        (Vector2 sum, float total) = (Vector2.Zero, 0);
        for (int i = 0; i < bins.Length; i++)
        {
            float weight = MathF.Sqrt(model[bins[i]] / fractions[bins[i]]);
            (sum, total) = (sum + weight * kernel[i].Offset, total + weight);
        }

        return total > 0 ? sum / total : Vector2.Zero;
    }

    private void Count(ColourField view, Vector2 centre)
    {
        foreach (int bin in bins) fractions[bin] = 0;
        for (int i = 0; i < bins.Length; i++)
        {
            // The top four bits of red, green and blue.
            int colour = view(centre.X + kernel[i].Offset.X, centre.Y + kernel[i].Offset.Y);
            bins[i] = (colour >> 12 & 0xF00) | (colour >> 8 & 0xF0) | (colour >> 4 & 0xF);
            fractions[bins[i]] += kernel[i].Weight;
        }
    }
}
