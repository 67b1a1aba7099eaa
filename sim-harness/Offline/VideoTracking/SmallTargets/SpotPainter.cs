using System.Runtime.CompilerServices;
using BioTrack.VideoTracking.SmallTargets.Detection;
using MathNet.Numerics;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>Draws a square of 1° as the paper's eye sees it, at one pixel a degree and blurred.</summary>
/// <param name="blurSigmas">Where the blur's Gaussian is cut off.</param>
internal sealed class SpotPainter(double blurSigmas)
{
    private const int Reach = 2, ProfileSteps = 64, Side = 2 * Reach + 1;

    /// <summary>How much of each pixel a blurred bar 1° wide covers, by its place within a pixel.</summary>
    private readonly float[][] profiles = [.. Enumerable.Range(0, ProfileSteps + 1).Select(step =>
        Enumerable.Range(-Reach, Side).Select(pixel => Cover(pixel + 0.5 - (double)step / ProfileSteps, blurSigmas))
            .ToArray())];

    public static SpotPainter Gaussian { get; } = new(double.PositiveInfinity);

    /// <summary>The spot's centre is at x, y.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(Plane view, double x, double y, float luminance)
    {
        if (x < -Reach || x > view.Width + Reach || y < -Reach || y > view.Height + Reach) return;
        (int left, float[] across) = Profile(x);
        (int top, float[] down) = Profile(y);
        for (int row = Math.Max(0, top); row < Math.Min(view.Height, top + Side); row++)
        {
            Span<float> pixels = view.Row(row);
            for (int column = Math.Max(0, left); column < Math.Min(pixels.Length, left + Side); column++)
                pixels[column] += (luminance - pixels[column]) * across[column - left] * down[row - top];
        }
    }

    private static float Cover(double distance, double blurSigmas)
    {
        const double SigmasPerDegree = EyeOptics.SigmasPerWidth / EyeOptics.PaperBlur;
        double Within(double sigmas) =>
            SpecialFunctions.Erf(Math.Clamp(sigmas, -blurSigmas, blurSigmas) / Math.Sqrt(2));
        return (float)((Within((distance + 0.5) * SigmasPerDegree) - Within((distance - 0.5) * SigmasPerDegree))
            / (2 * Within(blurSigmas)));
    }

    private (int First, float[] Covers) Profile(double centre)
    {
        double nearest = Math.Floor(centre + 0.5);
        return ((int)nearest - Reach, profiles[(int)((centre + 0.5 - nearest) * ProfileSteps + 0.5)]);
    }
}
