using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>The settings that make the robot know a thing by the colours in a region of a snapshot.</summary>
/// <param name="Warnings">Reasons why those colours may serve badly.</param>
internal sealed record ColourCalibration((int Setting, int Value)[] Changes, string[] Warnings)
{
    private const int LeastSide = 2, ClusteringRounds = 4;

    /// <summary>A second colour covers at least this much of the region; less is a rim of background.</summary>
    private const double LeastSecondFraction = 0.2;

    private const double LeastPureFraction = 0.7, MostFractionElsewhere = 0.1;

    /// <summary>The colours taught, the lower first.</summary>
    public FramePixel[] Colours { get; private init; } = [];

    /// <summary>The target's lower colour becomes colour 1, and its upper one, if it has two, colour 2.</summary>
    /// <param name="colours">1 or 2, or null to tell from the region.</param>
    /// <param name="outline">The box round all of the target, if known. Its colours there are no look-alikes.</param>
    public static ColourCalibration OfTarget(byte[] frame, Region region, int? colours = null, Region? outline = null)
    {
        // Grey pixels among vivid ones are background, wheels or highlights, and would only blur the colours.
        Sample[] all = Samples(frame, region), vivid = [.. all.Where(sample => !sample.Pixel.IsNearlyGrey)];
        Sample[] samples = 2 * vivid.Length >= all.Length ? vivid : all;
        (Sample[] lower, Sample[] upper) = TwoClusters(samples);
        FramePixel[] both = [Median(lower), Median(upper)];
        bool balanced = Math.Min(lower.Length, upper.Length) >= LeastSecondFraction * samples.Length;
        bool two = colours is null ? balanced && !both[0].HasHueOf(both[1]) : colours == 2;

        // A highlight is the same hue, paler. The robot should look for the paint.
        FramePixel[] taught = two ? both : [balanced ? both.MaxBy(colour => colour.Saturation) : Median(samples)];
        return new(
            [(Setting.TargetColours, taught.Length), .. taught[0].As(Setting.LowerY),
                .. two ? taught[1].As(Setting.UpperY) : []],
            [.. Warn(frame, region, outline ?? region, taught)])
        { Colours = taught };
    }

    public static ColourCalibration OfObstacle(byte[] frame, Region region)
    {
        FramePixel colour = Median(Samples(frame, region));
        IEnumerable<string> warnings = Warn(frame, region, region, colour).Where(warning => warning != Warning.Common);
        return new(colour.As(Setting.ObstacleY), [.. warnings]) { Colours = [colour] };
    }

    private static Sample[] Samples(byte[] frame, Region region)
    {
        if (region.X < 0 || region.Y < 0
            || region.Width > FrameFormat.Width - region.X || region.Height > FrameFormat.Height - region.Y)
            throw new InputException(
                $"The region {region} reaches beyond the frame of {FrameFormat.Width} x {FrameFormat.Height} pixels.");
        if (region.Width < LeastSide || region.Height < LeastSide)
            throw new InputException(
                $"The region {region} is too small: it needs {LeastSide} x {LeastSide} of the camera's pixels.");
        return [.. Enumerable.Range(region.Y, region.Height).SelectMany(y =>
            Enumerable.Range(region.X, region.Width).Select(x => new Sample(y, FramePixel.At(frame, x, y))))];
    }

    /// <summary>k-medians in chroma, so the two colours may lie in any pattern. Neither cluster is empty.</summary>
    private static (Sample[] Lower, Sample[] Upper) TwoClusters(Sample[] samples)
    {
        // It starts from the halves that differ most: split by row, by U or by V.
        Func<Sample, int>[] orders = [sample => sample.Row, sample => sample.Pixel.U, sample => sample.Pixel.V];
        (Sample[] first, Sample[] second) = orders.Select(order => Refine([.. samples.OrderBy(order)]))
            .MinBy(split => Scatter(split.First) + Scatter(split.Second));
        return first.Average(sample => sample.Row) > second.Average(sample => sample.Row)
            ? (first, second)
            : (second, first);
    }

    private static (Sample[] First, Sample[] Second) Refine(Sample[] ordered)
    {
        int third = Math.Max(1, ordered.Length / 3);
        (Sample[] first, Sample[] second) = (ordered[..third], ordered[^third..]);
        for (int round = 0; round < ClusteringRounds; round++)
        {
            (FramePixel a, FramePixel b) = (Median(first), Median(second));
            ILookup<bool, Sample> nearerToA =
                ordered.ToLookup(sample => sample.Pixel.ChromaDistance(a) <= sample.Pixel.ChromaDistance(b));
            if (nearerToA.Count < 2) return (ordered[..third], ordered[third..]);
            (first, second) = ([.. nearerToA[true]], [.. nearerToA[false]]);
        }

        return (first, second);
    }

    private static int Scatter(Sample[] samples) =>
        samples.Select(sample => sample.Pixel).Sum(Median(samples).ChromaDistance);

    private static FramePixel Median(Sample[] samples) =>
        FramePixel.Median([.. samples.Select(sample => sample.Pixel)]);

    private static IEnumerable<string> Warn(byte[] frame, Region region, Region outline, params FramePixel[] taught)
    {
        ILookup<bool, bool> matches = Enumerable.Range(0, FrameFormat.Width * FrameFormat.Height)
            .Select(index => (X: index % FrameFormat.Width, Y: index / FrameFormat.Width))
            .Where(at => region.Contains(at.X, at.Y) || !outline.Contains(at.X, at.Y))
            .ToLookup(at => region.Contains(at.X, at.Y), at => taught.Any(FramePixel.At(frame, at.X, at.Y).IsLike));
        double Fraction(bool inside) => matches[inside].Select(match => match ? 1.0 : 0).DefaultIfEmpty().Average();

        if (taught.Any(colour => colour.IsNearlyGrey)) yield return Warning.Drab;
        if (Fraction(inside: true) < LeastPureFraction) yield return Warning.Mixed;
        if (Fraction(inside: false) > MostFractionElsewhere) yield return Warning.Common;
    }

    private static class Warning
    {
        public const string Drab = "A colour is nearly grey, which the robot can hardly tell from shadows.";
        public const string Mixed = "The region holds other colours too. Draw it inside the thing's outline.";
        public const string Common = "Much of the picture outside the region has such a colour too.";
    }

    private readonly record struct Sample(int Row, FramePixel Pixel);
}
