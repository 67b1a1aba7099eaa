using BioTrack.Media;

namespace BioTrack.MotionCapture.Features;

/// <summary>
/// A running Gaussian for each pixel: a mean colour and the variance about it. Colour, because a yellow target on a
/// pale floor hardly differs in brightness.
/// </summary>
internal sealed class BackgroundModel
{
    private const int Channels = 3;
    private const float Sigmas = 4;
    private const float Rate = 0.02f;

    // A robot that waits must not fade, yet a box that was moved has to in the end: in some thousands of frames.
    private const float CoveredRate = 0.0003f;

    /// <summary>Compression and vibration change an edge by this fraction of its contrast, and for good.</summary>
    public const double EdgeFraction = 0.3;

    private const int GainSamples = 1000;
    private const float Dark = 20, White = 255, MinGain = 0.25f;

    private readonly List<float> ratios = [];
    private readonly float[] mean;
    private readonly float[] variance;
    private readonly float[] minSquaredDifference;

    /// <param name="threshold">The least difference that counts, of 255, however still a pixel has been.</param>
    public BackgroundModel(RgbImage empty, double threshold)
    {
        mean = [.. empty.Pixels.Select(value => (float)value)];
        variance = new float[empty.Width * empty.Height];
        minSquaredDifference =
            [.. variance.Select((_, pixel) => (float)Math.Pow(threshold + EdgeFraction * Contrast(empty, pixel), 2))];
    }

    /// <summary>Gives each pixel's difference in its most changed channel, or 0 for background; then learns.</summary>
    public void Subtract(RgbImage frame, Span<byte> difference)
    {
        byte[] rgb = frame.Pixels;
        float gain = Gain(frame), perGain = 1 / gain;
        for (int pixel = 0, at = 0; pixel < variance.Length; pixel++, at += Channels)
        {
            float red = rgb[at] - float.MinNative(White, gain * mean[at]);
            float green = rgb[at + 1] - float.MinNative(White, gain * mean[at + 1]);
            float blue = rgb[at + 2] - float.MinNative(White, gain * mean[at + 2]);
            float squared = float.MaxNative(red * red, float.MaxNative(green * green, blue * blue));
            bool covered = squared > minSquaredDifference[pixel] && squared > Sigmas * Sigmas * variance[pixel];
            difference[pixel] = covered ? (byte)MathF.Sqrt(squared) : (byte)0;
            if (!covered) variance[pixel] += Rate * (squared - variance[pixel]);

            float rate = perGain * (covered ? CoveredRate : Rate);
            mean[at] += rate * red;
            mean[at + 1] += rate * green;
            mean[at + 2] += rate * blue;
        }
    }

    /// <summary>
    /// How much brighter a whole frame is. Lamps and automatic exposure change faster than the mean learns.
    /// </summary>
    public float Gain(RgbImage frame)
    {
        byte[] rgb = frame.Pixels;
        ratios.Clear();
        for (int at = 0, stride = (rgb.Length / GainSamples) | 1; at < rgb.Length; at += stride)
            if (mean[at] is > Dark and < White - Dark) ratios.Add(rgb[at] / mean[at]);
        ratios.Sort();
        return ratios.Count < GainSamples / 10 ? 1 : Math.Max(MinGain, ratios[ratios.Count / 2]);
    }

    // The greatest step from a pixel to one of the eight round it.
    private static int Contrast(RgbImage image, int pixel)
    {
        (int centreV, int centreU) = Math.DivRem(pixel, image.Width);
        int contrast = 0;
        for (int v = Math.Max(0, centreV - 1); v <= Math.Min(image.Height - 1, centreV + 1); v++)
        {
            for (int u = Math.Max(0, centreU - 1); u <= Math.Min(image.Width - 1, centreU + 1); u++)
            {
                for (int channel = 0, other = Channels * (v * image.Width + u); channel < Channels; channel++)
                    contrast = Math.Max(
                        contrast, Math.Abs(image.Pixels[other + channel] - image.Pixels[Channels * pixel + channel]));
            }
        }

        return contrast;
    }
}
