using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Vision;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>A rectangle of a frame, in pixels from its top left.</summary>
internal readonly record struct Region(int X, int Y, int Width, int Height)
{
    public bool Contains(int x, int y) => x >= X && x < X + Width && y >= Y && y < Y + Height;

    public override string ToString() => $"{X},{Y},{Width},{Height}";
}

/// <summary>The settings that make the robot know a thing by the colours in a region of a snapshot.</summary>
/// <param name="Warnings">Reasons why those colours may serve badly.</param>
internal sealed record ColourCalibration((int Setting, int Value)[] Changes, string[] Warnings)
{
    /// <summary>Chroma further apart than this, in levels, counts as another colour.</summary>
    private const int DistinctChroma = 24;

    private const int LeastSide = 2;
    private const double LeastBandShare = 0.2, LeastPureShare = 0.7, MostShareElsewhere = 0.1;

    /// <summary>The target's lower colour becomes colour 1, and its upper one, if it has two, colour 2.</summary>
    /// <param name="colours">1 or 2, or null to tell from the region.</param>
    public static ColourCalibration OfTarget(byte[] frame, Region region, int? colours = null)
    {
        Colour[][] rows = Rows(frame, region);
        (Colour upper, Colour lower) = BestSplit(rows);
        if (colours is null ? upper.IsLike(lower) : colours == 1)
        {
            Colour only = Median(rows);
            return new([(Setting.TargetColours, 1), .. only.As(Setting.LowerY)], [.. Doubts(frame, region, only)]);
        }

        return new(
            [(Setting.TargetColours, 2), .. lower.As(Setting.LowerY), .. upper.As(Setting.UpperY)],
            [.. Doubts(frame, region, lower, upper)]);
    }

    public static ColourCalibration OfObstacle(byte[] frame, Region region)
    {
        Colour colour = Median(Rows(frame, region));
        IEnumerable<string> doubts = Doubts(frame, region, colour).Where(doubt => doubt != Doubt.Common);
        return new(colour.As(Setting.ObstacleY), [.. doubts]);
    }

    private static Colour[][] Rows(byte[] frame, Region region)
    {
        if (region.X < 0 || region.Y < 0
            || region.Width > FrameFormat.Width - region.X || region.Height > FrameFormat.Height - region.Y)
            throw new InputException(
                $"The region {region} reaches beyond the frame of {FrameFormat.Width} x {FrameFormat.Height} pixels.");
        if (region.Width < LeastSide || region.Height < LeastSide)
            throw new InputException(
                $"The region {region} is too small: it needs {LeastSide} x {LeastSide} of the camera's pixels.");
        return [.. Enumerable.Range(region.Y, region.Height).Select(y =>
            Enumerable.Range(region.X, region.Width).Select(x => Colour.At(frame, x, y)).ToArray())];
    }

    /// <summary>The two bands, one above the other, from which the pixels stray least.</summary>
    private static (Colour Upper, Colour Lower) BestSplit(Colour[][] rows)
    {
        int least = Math.Max(1, (int)(rows.Length * LeastBandShare));
        int split = Enumerable.Range(least, rows.Length - (2 * least) + 1).MinBy(
            at => Scatter(rows[..at]) + Scatter(rows[at..]));
        return (Median(rows[..split]), Median(rows[split..]));
    }

    private static int Scatter(Colour[][] rows)
    {
        Colour middle = Median(rows);
        return rows.Sum(row => row.Sum(middle.ChromaDistance));
    }

    /// <summary>A median, so that a rim of background in the region does not tint the result.</summary>
    private static Colour Median(Colour[][] rows)
    {
        Colour[] pixels = [.. rows.SelectMany(row => row)];
        int Middle(Func<Colour, int> channel) => pixels.Select(channel).Order().ElementAt(pixels.Length / 2);
        return new Colour(Middle(pixel => pixel.Y), Middle(pixel => pixel.U), Middle(pixel => pixel.V));
    }

    private static IEnumerable<string> Doubts(byte[] frame, Region region, params Colour[] taught)
    {
        ILookup<bool, bool> matches = Enumerable.Range(0, FrameFormat.Width * FrameFormat.Height)
            .Select(index => (X: index % FrameFormat.Width, Y: index / FrameFormat.Width))
            .ToLookup(at => region.Contains(at.X, at.Y), at => taught.Any(Colour.At(frame, at.X, at.Y).IsLike));
        double Share(bool inside) => matches[inside].Select(match => match ? 1.0 : 0).DefaultIfEmpty().Average();

        if (taught.Any(Colour.Grey.IsLike)) yield return Doubt.Drab;
        if (Share(inside: true) < LeastPureShare) yield return Doubt.Mixed;
        if (Share(inside: false) > MostShareElsewhere) yield return Doubt.Common;
    }

    private static class Doubt
    {
        public const string Drab = "A colour is nearly grey, which the robot can hardly tell from shadows.";
        public const string Mixed = "The region holds other colours too. Draw it inside the thing's outline.";
        public const string Common = "Much of the picture outside the region has such a colour too.";
    }

    private readonly record struct Colour(int Y, int U, int V)
    {
        public static Colour Grey => new(128, 128, 128);

        public static Colour At(byte[] frame, int x, int y)
        {
            int pixel = (y * FrameFormat.RowBytes) + (2 * x), pair = pixel & ~3;
            return new Colour(frame[pixel], frame[pair + 1], frame[pair + 3]);
        }

        public int ChromaDistance(Colour other) => Math.Abs(U - other.U) + Math.Abs(V - other.V);

        public bool IsLike(Colour other) => ChromaDistance(other) <= DistinctChroma;

        /// <summary>The settings of Y, U and V follow one another.</summary>
        public (int, int)[] As(int lumaSetting) => [(lumaSetting, Y), (lumaSetting + 1, U), (lumaSetting + 2, V)];
    }
}
