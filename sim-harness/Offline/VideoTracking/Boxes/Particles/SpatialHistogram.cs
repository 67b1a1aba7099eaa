using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Particles;

/// <summary>
/// The look of a box: a colour histogram for each of its nine parts, with the centre weighted most. Guo 2015 does
/// not state its likelihood; this is the usual one for colour particle filters.
/// </summary>
internal sealed class SpatialHistogram
{
    private const int Parts = 3, SamplesPerPart = 6, Samples = Parts * SamplesPerPart;

    /// <summary>Bits kept of each of red, green and blue. More would spread a box's few samples too thinly.</summary>
    private const int ColourBits = 3, GreyBits = 4;

    private static readonly float[] Kernel = MakeKernel();

    private readonly int levelBits;
    private readonly float[] fractions;
    private readonly int[] bins = new int[Samples * Samples];

    public SpatialHistogram(RgbImage first)
    {
        levelBits = IsGrey(first.Pixels) ? GreyBits : ColourBits;
        fractions = new float[Parts * Parts << 3 * levelBits];
    }

    /// <summary>The fraction of the box in each bin.</summary>
    public float[] Describe(RgbImage frame, Box box)
    {
        Count(frame, box);
        float[] description = [.. fractions];
        Array.Clear(fractions);
        return description;
    }

    /// <summary>
    /// The Bhattacharyya coefficient between a box and a description: 1 for the same look, 0 for none of it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public float Similarity(RgbImage frame, Box box, float[] template)
    {
        Count(frame, box);
        float similarity = 0;
        foreach (int bin in bins)
        {
            // Emptying each bin as it is met counts it once and leaves the table clean.
            similarity += MathF.Sqrt(fractions[bin] * template[bin]);
            fractions[bin] = 0;
        }

        return similarity;
    }

    private static bool IsGrey(byte[] rgb)
    {
        const int CodecError = 4;
        for (int at = 0; at < rgb.Length; at += 3)
            if (Math.Abs(rgb[at] - rgb[at + 1]) + Math.Abs(rgb[at + 2] - rgb[at + 1]) > CodecError) return false;
        return true;
    }

    private static float[] MakeKernel()
    {
        static float Squared(int sample) => MathF.Pow((sample + 0.5f) / Samples * 2 - 1, 2);
        float[] kernel =
            [.. Enumerable.Range(0, Samples * Samples).Select(i => 2 - Squared(i % Samples) - Squared(i / Samples))];
        float sum = kernel.Sum();
        return [.. kernel.Select(weight => weight / sum)];
    }

    private static int Position(float start, float length, int sample, int size) =>
        Math.Clamp((int)(start + (sample + 0.5f) * length / Samples), 0, size - 1);

    [MethodImpl(Jit.Hot)]
    private void Count(RgbImage frame, Box box)
    {
        int bits = levelBits, dropped = 8 - bits;
        Span<int> columns = stackalloc int[Samples];
        for (int x = 0; x < Samples; x++) columns[x] = 3 * Position(box.Left, box.Width, x, frame.Width);
        for (int y = 0, i = 0; y < Samples; y++)
        {
            ReadOnlySpan<byte> row =
                frame.Pixels.AsSpan(3 * frame.Width * Position(box.Top, box.Height, y, frame.Height));
            for (int x = 0; x < Samples; x++, i++)
            {
                int at = columns[x], part = y / SamplesPerPart * Parts + x / SamplesPerPart;
                int colour = (row[at] >> dropped << bits | row[at + 1] >> dropped) << bits | row[at + 2] >> dropped;
                fractions[bins[i] = part << 3 * bits | colour] += Kernel[i];
            }
        }
    }
}
