using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.Media;
using MathNet.Numerics.LinearAlgebra;
using Floats = System.Numerics.Vector<float>;

namespace BioTrack.MotionCapture.Features;

/// <summary>A pixel's colour in a reference picture and in a frame, in levels from 0 to 255.</summary>
internal readonly record struct ColourPair(Vector3 Reference, Vector3 Frame);

/// <summary>
/// How a whole frame's colours follow from those of a reference picture, once exposure and white balance have changed.
/// Each channel is a sum of an offset, the three reference channels, and the square and the root of its own. That
/// covers gains, a camera's colour matrix and its tone curve.
/// </summary>
internal sealed class ColourTransform
{
    public const float White = 255;

    /// <summary>A level this close to black or white may have been clipped.</summary>
    public const float ClipMargin = 6;

    private const int Terms = 6;
    private const int MaxSamples = 1200, MinPixelsPerSample = 16;

    // The ratio of two dark levels is mostly noise.
    private const float MinLevelForGain = 20, MinFractionForGain = 0.1f;

    // Learning divides by the gain, which a covered lens would take to 0.
    private const float MinGain = 0.05f;

    // In samples. It holds the colours that a plain floor has no sample of to the plain gains.
    private const double Ridge = 0.2;

    private readonly ChannelCurve red, green, blue;

    private ColourTransform(ReadOnlySpan<ColourPair> pairs)
    {
        Gains = new Vector3(MedianGain(pairs, 0), MedianGain(pairs, 1), MedianGain(pairs, 2));
        (red, green, blue) = (Fit(pairs, 0), Fit(pairs, 1), Fit(pairs, 2));
    }

    /// <summary>Each channel's median ratio of frame to reference.</summary>
    public Vector3 Gains { get; }

    // In levels: the residual at which a sample's weight falls to a quarter. Narrowing it sheds the objects.
    private static ReadOnlySpan<float> ResidualScales => [48, 20, 10];

    /// <summary>Fits it to pixels from all over the picture. Objects may cover a minority of them.</summary>
    public static ColourTransform Fit(int pixelCount, Func<int, ColourPair> pairAt)
    {
        // Steps of the golden ratio never line up with the image's columns, as a whole stride can.
        const double step = 0.6180339887498949;
        Span<ColourPair> pairs = stackalloc ColourPair[Math.Clamp(pixelCount / MinPixelsPerSample, 1, MaxSamples)];
        for (int sample = 0; sample < pairs.Length; sample++)
            pairs[sample] = pairAt((int)((sample * step - (int)(sample * step)) * pixelCount));
        return new ColourTransform(pairs);
    }

    public static ColourTransform Between(RgbImage reference, RgbImage frame) => Fit(
        frame.Width * frame.Height, pixel => new(ColourVectors.At(reference, pixel), ColourVectors.At(frame, pixel)));

    /// <summary>What the frame would show for each of several reference colours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColourVectors Apply(in ColourVectors colours) => new(
        red.Apply(colours, colours.Red), green.Apply(colours, colours.Green), blue.Apply(colours, colours.Blue));

    private static float MedianGain(ReadOnlySpan<ColourPair> pairs, int channel)
    {
        Span<float> ratios = stackalloc float[pairs.Length];
        int count = 0;
        foreach ((Vector3 reference, Vector3 frame) in pairs)
        {
            if (reference[channel] is > MinLevelForGain and < White - ClipMargin)
                ratios[count++] = frame[channel] / reference[channel];
        }

        ratios[..count].Sort();
        return count > MinFractionForGain * pairs.Length ? Math.Max(MinGain, ratios[count / 2]) : 1;
    }

    // Iteratively reweighted least squares with Geman and McClure's weights, starting from the gain alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChannelCurve Fit(ReadOnlySpan<ColourPair> pairs, int channel)
    {
        float gain = Gains[channel];
        double[] correction = new double[Terms];
        Span<double> terms = stackalloc double[Terms];
        foreach (float scale in ResidualScales)
        {
            double[] normal = new double[Terms * Terms], moments = new double[Terms];
            foreach ((Vector3 reference, Vector3 frame) in pairs)
            {
                if (reference[channel] > White - ClipMargin) continue;
                Vector3 x = reference / White;
                float own = Math.Max(0, x[channel]);
                (terms[0], terms[1], terms[2], terms[3]) = (1, x.X, x.Y, x.Z);
                (terms[4], terms[5]) = (own * own, MathF.Sqrt(own));
                double wanted = frame[channel] - gain * reference[channel], residual = wanted;
                for (int term = 0; term < Terms; term++) residual -= correction[term] * terms[term];

                // A clipped level is only a bound, which a prediction beyond it meets.
                if (residual < 0 ? frame[channel] > White - ClipMargin : frame[channel] < ClipMargin) continue;
                double damping = 1 + residual * residual / (scale * scale), weight = 1 / (damping * damping);
                for (int row = 0; row < Terms; row++)
                {
                    double weighted = weight * terms[row];
                    moments[row] += weighted * wanted;
                    for (int column = 0; column <= row; column++)
                        normal[row * Terms + column] += weighted * terms[column];
                }
            }

            correction = Solve(normal, moments);
        }

        correction[1 + channel] += gain * White;
        return new ChannelCurve(correction);
    }

    private static double[] Solve(double[] lowerTriangle, double[] moments) => CreateMatrix
        .Dense(Terms, Terms, (a, b) => lowerTriangle[Math.Max(a, b) * Terms + Math.Min(a, b)] + (a == b ? Ridge : 0))
        .Cholesky().Solve(CreateVector.Dense(moments)).AsArray();

    /// <param name="weights">Of the terms, for levels that run from 0 to 1.</param>
    private readonly struct ChannelCurve(double[] weights)
    {
        private readonly float offset = (float)weights[0];
        private readonly float red = (float)weights[1] / White;
        private readonly float green = (float)weights[2] / White;
        private readonly float blue = (float)weights[3] / White;
        private readonly float square = (float)weights[4] / (White * White);
        private readonly float root = (float)weights[5] / MathF.Sqrt(White);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Apply(in ColourVectors all, Floats own)
        {
            own = Vector.MaxNative(own, Floats.Zero);
            Floats level = new Floats(offset) + all.Red * red + all.Green * green + all.Blue * blue
                + own * own * square + Vector.SquareRoot(own) * root;
            return Vector.ClampNative(level, Floats.Zero, new Floats(White));
        }
    }
}
