using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.Tracking.Boxes.Particles;

/// <summary>
/// The look of a box: a colour histogram for each of its nine parts, with the centre weighted most. Guo 2015 does
/// not state its likelihood; this is the usual one for colour particle filters.
/// </summary>
internal sealed class SpatialHistogram
{
    private const int Parts = 4, SamplesPerPart = 5, Samples = Parts * SamplesPerPart;
    private const int LevelBits = 4, Colours = 1 << 3 * LevelBits, DroppedBits = 8 - LevelBits;

    public const int Bins = Parts * Parts * Colours;

    private static readonly float[] Kernel = MakeKernel();

    private readonly float[] shares = new float[Bins];
    private readonly int[] bins = new int[Samples * Samples];

    /// <summary>The share of the box in each bin.</summary>
    public float[] Describe(RgbImage frame, Box box)
    {
        Count(frame, box);
        float[] description = [.. shares];
        Array.Clear(shares);
        return description;
    }

    /// <summary>The Bhattacharyya coefficient between a box and a description: 1 for the same look, 0 for none of it.</summary>
    [MethodImpl(Jit.Hot)]
    public float Similarity(RgbImage frame, Box box, float[] template)
    {
        Count(frame, box);
        float similarity = 0;
        foreach (int bin in bins)
        {
            // Emptying each bin as it is met counts it once and leaves the table clean.
            similarity += MathF.Sqrt(shares[bin] * template[bin]);
            shares[bin] = 0;
        }

        return similarity;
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
        Span<int> columns = stackalloc int[Samples];
        for (int x = 0; x < Samples; x++) columns[x] = 3 * Position(box.Left, box.Width, x, frame.Width);
        for (int y = 0, i = 0; y < Samples; y++)
        {
            ReadOnlySpan<byte> row = frame.Pixels.AsSpan(3 * frame.Width * Position(box.Top, box.Height, y, frame.Height));
            for (int x = 0; x < Samples; x++, i++)
            {
                int at = columns[x], part = y / SamplesPerPart * Parts + x / SamplesPerPart;
                int colour = row[at] >> DroppedBits << 2 * LevelBits | row[at + 1] >> DroppedBits << LevelBits
                    | row[at + 2] >> DroppedBits;
                shares[bins[i] = part * Colours + colour] += Kernel[i];
            }
        }
    }
}
