using System.Runtime.CompilerServices;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets.Detection;
using MathNet.Numerics;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>Draws the paper's stimuli as its eye sees them, at one pixel a degree and blurred (section 3.1).</summary>
/// <param name="strip">The blurred background, with rows a degree apart. Its ends join.</param>
internal sealed class Scenery(Plane strip, int columnsPerDegree = 1)
{
    private const int SpotReach = 2, ProfileSteps = 64, SpotSide = 2 * SpotReach + 1;

    /// <summary>How much of each pixel a blurred bar 1° wide covers, by its place within a pixel.</summary>
    private static readonly float[][] Profiles = [.. Enumerable.Range(0, ProfileSteps + 1).Select(step =>
        Enumerable.Range(-SpotReach, SpotSide).Select(pixel => Cover(pixel + 0.5 - (double)step / ProfileSteps))
            .ToArray())];

    public static Scenery White { get; } = Blank();

    /// <param name="panorama">A photograph of 360° by 180°.</param>
    public static Scenery Of(RgbImage panorama)
    {
        const int ColumnsPerDegree = 4;
        double across = panorama.Width / 360.0, down = panorama.Height / 180.0;
        var optics = new EyeOptics(
            new Sampling(panorama.Width, across / ColumnsPerDegree, across * EyeOptics.PaperBlur),
            new Sampling(panorama.Height, down, down * EyeOptics.PaperBlur));
        return new Scenery(optics.Look(panorama), ColumnsPerDegree);
    }

    /// <summary>Draws a square of 1° with its centre at x, y.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DrawSpot(Plane view, double x, double y, float luminance)
    {
        if (x < -SpotReach || x > view.Width + SpotReach || y < -SpotReach || y > view.Height + SpotReach) return;
        (int left, float[] across) = Profile(x);
        (int top, float[] down) = Profile(y);
        for (int row = Math.Max(0, top); row < Math.Min(view.Height, top + SpotSide); row++)
        {
            Span<float> pixels = view.Row(row);
            for (int column = Math.Max(0, left); column < Math.Min(pixels.Length, left + SpotSide); column++)
                pixels[column] += (luminance - pixels[column]) * across[column - left] * down[row - top];
        }
    }

    /// <summary>Fills the view with the middle rows of the background, from this many degrees along it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(Plane view, double leftDegrees)
    {
        double place = leftDegrees * columnsPerDegree, whole = Math.Floor(place);
        int start = (int)Euclid.Modulus(whole, strip.Width);
        float fraction = (float)(place - whole);
        for (int y = 0; y < view.Height; y++)
        {
            Span<float> source = strip.Row(Math.Clamp(y + (strip.Height - view.Height) / 2, 0, strip.Height - 1));
            Span<float> pixels = view.Row(y);
            for (int x = 0, column = start; x < pixels.Length; x++, column += columnsPerDegree)
            {
                if (column >= source.Length) column -= source.Length;
                pixels[x] = float.Lerp(source[column], source[column + 1 < source.Length ? column + 1 : 0], fraction);
            }
        }
    }

    private static (int First, float[] Covers) Profile(double centre)
    {
        double nearest = Math.Floor(centre + 0.5);
        return ((int)nearest - SpotReach, Profiles[(int)((centre + 0.5 - nearest) * ProfileSteps + 0.5)]);
    }

    private static float Cover(double distance)
    {
        double scale = EyeOptics.SigmasPerWidth / EyeOptics.PaperBlur / Math.Sqrt(2);
        return (float)(SpecialFunctions.Erf((distance + 0.5) * scale) - SpecialFunctions.Erf((distance - 0.5) * scale))
            / 2;
    }

    private static Scenery Blank()
    {
        var pixel = new Plane(1, 1);
        pixel[0, 0] = 1;
        return new Scenery(pixel);
    }
}
