using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>A compound eye's view of a picture: luminance, blurred by a Gaussian and sampled at intervals.</summary>
internal sealed class EyeOptics
{
    /// <summary>The paper's blur, as full width at half maximum, in sampling intervals.</summary>
    public const double PaperBlur = 1.4;

    /// <summary>A Gaussian's full width at half maximum, in standard deviations.</summary>
    public const double SigmasPerWidth = 2.3548;

    private readonly Sampling across, down;
    private readonly Plane luminance, blurredRow;

    public EyeOptics(Sampling across, Sampling down)
    {
        (this.across, this.down) = (across, down);
        (luminance, blurredRow) = (new Plane(across.Pixels, down.Pixels), new Plane(across.Pixels, 1));
        View = across.ChangesNothing && down.ChangesNothing ? luminance : new Plane(across.Count, down.Count);
    }

    public Plane View { get; }

    /// <summary>The paper's blur in pixels, or none where every pixel is a sample.</summary>
    public static double UsualBlur(int step) => step > 1 ? PaperBlur * step : 0;

    /// <summary>The place in the picture of a place in the view.</summary>
    public TargetDetection InPicture(TargetDetection seen) =>
        seen with { X = across.Centre(seen.X), Y = down.Centre(seen.Y) };

    [MethodImpl(Jit.Hot)]
    public Plane Look(RgbImage image)
    {
        Luminance.Read(image, luminance);
        for (int y = 0; View != luminance && y < View.Height; y++)
        {
            BlurDown(down.Taps[y]);
            Span<float> blurred = blurredRow.Row(0), output = View.Row(y);
            for (int x = 0; x < output.Length; x++)
            {
                (int first, float[] weights) = across.Taps[x];
                float sum = 0;
                for (int i = 0; i < weights.Length; i++) sum += weights[i] * blurred[first + i];
                output[x] = sum;
            }
        }

        return View;
    }

    [MethodImpl(Jit.Hot)]
    private void BlurDown((int First, float[] Weights) taps)
    {
        blurredRow.Clear();
        VectorRow sums = blurredRow.Vectors(0);
        for (int i = 0; i < taps.Weights.Length; i++)
        {
            VectorRow row = luminance.Vectors(taps.First + i);
            var weight = new Vector<float>(taps.Weights[i]);
            for (nint x = 0, end = luminance.Width; x < end; x += VectorRow.Step) sums[x] += weight * row[x];
        }
    }
}

/// <summary>Where the samples lie along one side of a picture, and the weights of the pixels round each.</summary>
internal sealed class Sampling
{
    public const double WholeGaussianSigmas = 3;

    private readonly double interval;

    /// <param name="blur">Full width at half maximum, in pixels. With 0, a sample is the nearest pixel.</param>
    /// <param name="reachSigmas">Where the blur's Gaussian is cut off.</param>
    public Sampling(int pixels, double interval, double blur, double reachSigmas = WholeGaussianSigmas)
    {
        (Pixels, this.interval, ChangesNothing) = (pixels, interval, interval == 1 && blur == 0);
        Taps = [.. Enumerable.Range(0, (int)(pixels / interval + 1e-9))
            .Select(i => Around(Math.Min(Centre(i), pixels - 1), blur / EyeOptics.SigmasPerWidth, reachSigmas))];
    }

    public int Pixels { get; }
    public int Count => Taps.Length;
    public bool ChangesNothing { get; }
    public (int First, float[] Weights)[] Taps { get; }

    public double Centre(double sample) => Math.Floor(interval / 2) + sample * interval;

    private (int, float[]) Around(double centre, double sigma, double reachSigmas)
    {
        int first = Math.Max(0, (int)Math.Ceiling(centre - reachSigmas * sigma));
        int last = Math.Min(Pixels - 1, (int)Math.Floor(centre + reachSigmas * sigma));
        if (last <= first) return ((int)Math.Round(centre), [1]);
        double[] weights =
            [.. Enumerable.Range(first, last - first + 1)
                .Select(i => Math.Exp(-Math.Pow((i - centre) / sigma, 2) / 2))];
        double total = weights.Sum();
        return (first, [.. weights.Select(weight => (float)(weight / total))]);
    }
}
