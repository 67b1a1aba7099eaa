using System.Runtime.CompilerServices;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets.Detection;
using MathNet.Numerics;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>A background as the paper's eye sees it, at one pixel a degree and blurred (section 3.1).</summary>
/// <param name="strip">The blurred background, with rows a degree apart. Its ends join.</param>
internal sealed class Scenery(Plane strip, int columnsPerDegree = 1)
{
    public static Scenery White { get; } = Blank(SpotPainter.Gaussian);

    /// <summary>Draws targets with this scenery's blur.</summary>
    public SpotPainter Spots { get; private init; } = SpotPainter.Gaussian;

    /// <summary>A white background, seen through the same optics.</summary>
    public Scenery Blanked => Blank(Spots);

    /// <param name="panorama">A photograph of 360° by 180°.</param>
    /// <param name="blurSigmas">Where the blur's Gaussian is cut off.</param>
    public static Scenery Of(RgbImage panorama, double blurSigmas = Sampling.WholeGaussianSigmas)
    {
        const int ColumnsPerDegree = 4;
        double across = panorama.Width / 360.0, down = panorama.Height / 180.0;
        var optics = new EyeOptics(
            new Sampling(panorama.Width, across / ColumnsPerDegree, across * EyeOptics.PaperBlur, blurSigmas),
            new Sampling(panorama.Height, down, down * EyeOptics.PaperBlur, blurSigmas));
        return new Scenery(optics.Look(panorama), ColumnsPerDegree) { Spots = new SpotPainter(blurSigmas) };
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

    private static Scenery Blank(SpotPainter spots)
    {
        var pixel = new Plane(1, 1);
        pixel[0, 0] = 1;
        return new Scenery(pixel) { Spots = spots };
    }
}
