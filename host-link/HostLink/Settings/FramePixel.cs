using BioTrack.Core.Common;

namespace BioTrack.HostLink.Settings;

/// <summary>One pixel of the robot's frame, or a colour taken from several.</summary>
internal readonly record struct FramePixel(int Y, int U, int V)
{
    /// <summary>Chroma further apart than this, in levels, counts as another colour.</summary>
    private const int DistinctChroma = 24;

    /// <summary>Faces of one paint differ in brightness, but by less than this in hue and saturation.</summary>
    private const double SameHueRad = 0.3, SameSaturationRatio = 1.8;

    /// <summary>Added to luma, so that noise in a dark pixel does not pass for saturation.</summary>
    private const int DarkLuma = 30;

    private const int Neutral = 128;

    public bool IsNearlyGrey => ChromaDistance(new FramePixel(Y, Neutral, Neutral)) <= DistinctChroma;

    public double Saturation => double.Hypot(U - Neutral, V - Neutral) / (Y + DarkLuma);

    private double Hue => Math.Atan2(V - Neutral, U - Neutral);

    public static FramePixel At(byte[] frame, int x, int y)
    {
        int pixel = (y * FrameFormat.RowBytes) + (2 * x), pair = pixel & ~3;
        return new FramePixel(frame[pixel], frame[pair + 1], frame[pair + 3]);
    }

    /// <summary>A median, so that a rim of background among the pixels does not tint the result.</summary>
    public static FramePixel Median(IReadOnlyCollection<FramePixel> pixels)
    {
        int Middle(Func<FramePixel, int> channel) => pixels.Select(channel).Order().ElementAt(pixels.Count / 2);
        return new FramePixel(Middle(pixel => pixel.Y), Middle(pixel => pixel.U), Middle(pixel => pixel.V));
    }

    public int ChromaDistance(FramePixel other) => Math.Abs(U - other.U) + Math.Abs(V - other.V);

    /// <summary>Whether another pixel could show the same paint, in this light or in more or less.</summary>
    public bool IsLike(FramePixel other) => HasHueOf(other)
        && (IsNearlyGrey || other.IsNearlyGrey || Saturation < SameSaturationRatio * other.Saturation);

    public bool HasHueOf(FramePixel other) => IsNearlyGrey || other.IsNearlyGrey
        ? ChromaDistance(other) <= DistinctChroma / 2
        : Math.Abs(Math.IEEERemainder(Hue - other.Hue, Math.Tau)) < SameHueRad;

    /// <summary>As three settings: those of Y, U and V follow one another.</summary>
    public (int, int)[] As(int lumaSetting) => [(lumaSetting, Y), (lumaSetting + 1, U), (lumaSetting + 2, V)];
}
