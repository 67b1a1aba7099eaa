using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// A running Gaussian for each pixel: a mean colour and the variance about it. Colour, because a yellow target on a
/// pale floor hardly differs in brightness. Exposure and white balance change faster than the means learn, so each
/// frame is compared with them through a <see cref="ColourTransform"/> of its own.
/// </summary>
internal sealed class BackgroundModel
{
    /// <summary>Compression and vibration change an edge by this fraction of its contrast, and for good.</summary>
    public const float EdgeFraction = 0.3f;

    private const float Sigmas = 4;

    // The fraction of a difference that is learned in one frame. A robot that waits must not fade, yet a box that was
    // moved has to in the end: in some thousands of frames.
    private const float Rate = 0.02f, ForegroundRate = 0.0003f;

    // Gain enlarges noise and artefacts as it does objects, so differences are divided by it, up to so much.
    private const float MaxGain = 2;

    private readonly float threshold;
    private readonly Vector3 gains;
    private readonly int pixelCount;
    private readonly ColourVectors[] means;
    private readonly Vector<float>[] variances;
    private readonly Vector<float>[] edgeMargins;
    private ColourTransform? transform;

    /// <param name="threshold">The least difference that counts, of 255, however still a pixel has been.</param>
    /// <param name="gains">How much brighter each channel of it is than where the threshold holds as given.</param>
    public BackgroundModel(RgbImage empty, double threshold, Vector3 gains)
    {
        this.gains = gains;
        (this.threshold, pixelCount, means) = ((float)threshold, empty.Width * empty.Height, ColourVectors.Of(empty));
        variances = new Vector<float>[means.Length];
        float[] contrasts = Contrasts(empty, means.Length * ColourVectors.Count);
        edgeMargins =
            [.. means.Select((_, at) => new Vector<float>(contrasts, at * ColourVectors.Count) * EdgeFraction)];
    }

    /// <summary>Gives each pixel's difference in its most changed channel, or 0 for background; then learns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(RgbImage frame, Span<byte> difference)
    {
        transform = ColourTransform.Fit(pixelCount, pixel => new(Mean(pixel), ColourVectors.At(frame, pixel)));
        Vector3 perGain = Vector3.One / transform.Gains;
        Vector3 scales = Vector3.One / Vector3.Clamp(gains * transform.Gains, Vector3.One, new Vector3(MaxGain));
        Vector3 edgeGains = transform.Gains * scales;
        float edgeGain = Math.Max(edgeGains.X, Math.Max(edgeGains.Y, edgeGains.Z));
        Span<ColourVectors> seen = stackalloc ColourVectors[ColourVectors.MaxBlocksRead];
        difference.Clear();
        for (int block = 0; block < means.Length; block++)
        {
            if (block % ColourVectors.MaxBlocksRead == 0)
                ColourVectors.Read(frame, block, seen[..Math.Min(seen.Length, means.Length - block)]);
            ColourVectors mean = means[block];
            ColourVectors residual = Residual(seen[block % ColourVectors.MaxBlocksRead], transform.Apply(mean), mean);
            (Vector<float> squared, Vector<float> variance) = (residual.MaxSquared(scales), variances[block]);
            Vector<float> least = new Vector<float>(threshold) + edgeMargins[block] * edgeGain;
            Vector<int> isForeground =
                Vector.GreaterThan(squared, Vector.MaxNative(least * least, variance * (Sigmas * Sigmas)));
            if (isForeground != Vector<int>.Zero)
                Store(Vector.ConditionalSelect(isForeground, squared, default), difference, block);

            variances[block] = Vector.ConditionalSelect(isForeground, variance, variance + (squared - variance) * Rate);
            Vector<float> rate = Vector.ConditionalSelect(isForeground, new(ForegroundRate), new Vector<float>(Rate));
            means[block] = new ColourVectors(
                mean.Red + residual.Red * rate * perGain.X,
                mean.Green + residual.Green * rate * perGain.Y,
                mean.Blue + residual.Blue * rate * perGain.Z);
        }
    }

    /// <summary>The colour that the latest frame would have at a pixel, were nothing there.</summary>
    public Vector3 Expected(int pixel) =>
        transform!.Apply(means[pixel / ColourVectors.Count])[pixel % ColourVectors.Count];

    /// <summary>Learns a pixel of the latest frame at once, because it is the background that is wrong there.</summary>
    public void Absorb(RgbImage frame, int pixel)
    {
        Vector3 mean = Mean(pixel) + (ColourVectors.At(frame, pixel) - Expected(pixel)) / transform!.Gains;
        (int block, int lane) = Math.DivRem(pixel, ColourVectors.Count);
        (Vector<float> red, Vector<float> green, Vector<float> blue) = means[block];
        means[block] =
            new(red.WithElement(lane, mean.X), green.WithElement(lane, mean.Y), blue.WithElement(lane, mean.Z));
    }

    private Vector3 Mean(int pixel) => means[pixel / ColourVectors.Count][pixel % ColourVectors.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ColourVectors Residual(ColourVectors seen, ColourVectors expected, ColourVectors mean) => new(
        Residual(seen.Red - expected.Red, mean.Red),
        Residual(seen.Green - expected.Green, mean.Green),
        Residual(seen.Blue - expected.Blue, mean.Blue));

    // A highlight that was clipped is brighter than its mean by any amount, which a shorter exposure brings out.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Residual(Vector<float> difference, Vector<float> mean) => Vector.ConditionalSelect(
        Vector.GreaterThan(mean, new Vector<float>(ColourTransform.White - ColourTransform.ClipMargin)),
        Vector.MinNative(difference, Vector<float>.Zero),
        difference);

    private static void Store(Vector<float> squared, Span<byte> difference, int block)
    {
        Span<byte> pixels = difference[(block * ColourVectors.Count)..];
        for (int lane = 0; lane < Math.Min(ColourVectors.Count, pixels.Length); lane++)
            pixels[lane] = (byte)(MathF.Sqrt(squared[lane]) + 0.5f);
    }

    // The greatest step from each pixel to one of the eight round it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Contrasts(RgbImage image, int length)
    {
        float[] contrasts = new float[length];
        ReadOnlySpan<(int Right, int Down)> neighbours = [(1, 0), (-1, 1), (0, 1), (1, 1)];
        foreach ((int right, int down) in neighbours)
        {
            for (int v = 0; v + down < image.Height; v++)
            {
                for (int u = Math.Max(0, -right); u < image.Width - Math.Max(0, right); u++)
                {
                    int pixel = v * image.Width + u, other = pixel + down * image.Width + right;
                    Vector3 steps = Vector3.Abs(ColourVectors.At(image, pixel) - ColourVectors.At(image, other));
                    float step = float.MaxNative(steps.X, float.MaxNative(steps.Y, steps.Z));
                    contrasts[pixel] = float.MaxNative(contrasts[pixel], step);
                    contrasts[other] = float.MaxNative(contrasts[other], step);
                }
            }
        }

        return contrasts;
    }
}
