using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Settings;

/// <summary>What a builder measures for one snapshot of the target, which stands side on, on the floor.</summary>
/// <param name="Outline">The box round all of it, in the camera's pixels.</param>
/// <param name="DistanceMm">From the lens to its near side.</param>
/// <param name="ViewDeg">The lens's horizontal field of view.</param>
/// <param name="CameraHeightMm">From the floor to the lens.</param>
internal sealed record TargetPlacement(
    Region Outline, int DistanceMm, int HeightMm, int ViewDeg, int CameraHeightMm = TargetPlacement.UsualCameraHeightMm)
{
    /// <summary>Where the printed chassis holds the lens.</summary>
    public const int UsualCameraHeightMm = 60, UsualCameraAheadMm = 33;

    /// <summary>From the axle forward to the lens.</summary>
    public int CameraAheadMm { get; init; } = UsualCameraAheadMm;
}

/// <summary>The camera's and the target's geometry, worked out from one snapshot and a ruler.</summary>
/// <param name="Warnings">Reasons to measure again.</param>
internal sealed record CameraCalibration((int Setting, int Value)[] Changes, string[] Warnings)
{
    /// <summary>A box drawn round a thing takes in the pixels that it only partly covers.</summary>
    private const double OutlineMarginPx = 0.4;

    /// <summary>A smaller outline measures too coarsely to be of use.</summary>
    private const int LeastOutlinePx = 6;

    /// <summary>An aspect within this factor of a usual one is that one: the outline is no more exact.</summary>
    private const double AspectTolerance = 1.12;

    /// <summary>A thing lower than the lens shows its top's far edge, about this much of its length on.</summary>
    private const double BreadthFraction = 0.4;

    /// <summary>A row of the outline has the target's colours if this many of its pixels do.</summary>
    private const double ColouredRowFraction = 0.15;

    /// <summary>Further than this from level, too little of the floor or of the room is in view.</summary>
    private const double MostPitchDeg = 8;

    /// <summary>Square pixels, and a 4:3 picture squeezed into the square frame either way up.</summary>
    private static readonly double[] UsualAspects = [1, 4.0 / 3, 3.0 / 4];

    /// <param name="colours">What <see cref="ColourCalibration.OfTarget"/> found in the same frame.</param>
    public static CameraCalibration From(byte[] frame, TargetPlacement placement, ColourCalibration colours)
    {
        Check(placement);
        Region outline = placement.Outline;
        bool Coloured(int x, int y) => colours.Colours.Any(FramePixel.At(frame, x, y).IsLike);

        // A ball's outline lies at its middle, and any other thing's at its near side.
        double focalPx = FrameFormat.Width / 2.0 / Math.Tan(double.DegreesToRadians(placement.ViewDeg) / 2);
        bool round = IsRound(outline, Coloured);
        double footMm = placement.DistanceMm + (round ? placement.HeightMm / 2.0 : 0);
        double lengthMm = (outline.Width - (2 * OutlineMarginPx)) * footMm / focalPx;
        bool topShows = !round && placement.HeightMm < placement.CameraHeightMm;
        double topMm = footMm + (topShows ? BreadthFraction * lengthMm : 0);

        // The top and the foot lie at known slopes below the horizon. Their rows give its row and the vertical scale.
        double footSlope = placement.CameraHeightMm / footMm;
        double topSlope = (placement.CameraHeightMm - placement.HeightMm) / topMm;
        double rowFocalPx = (outline.Height - (2 * OutlineMarginPx)) / (footSlope - topSlope);
        double horizon = outline.Y + OutlineMarginPx - (rowFocalPx * topSlope), measuredAspect = rowFocalPx / focalPx;
        double aspect = UsualAspects.FirstOrDefault(
            usual => Math.Abs(Math.Log(measuredAspect / usual)) < Math.Log(AspectTolerance), measuredAspect);

        (int bottomPercent, int topPercent) = ColouredBand(outline, Coloured);
        (int Setting, int Value)[] changes =
        [
            (Setting.FieldOfViewDeg, placement.ViewDeg),
            (Setting.CameraHeightMm, placement.CameraHeightMm),
            (Setting.CameraAheadMm, placement.CameraAheadMm),
            Derived(Setting.PixelAspectPercent, 100 * aspect, "Check the distance, the height and the view."),
            Derived(Setting.HorizonRow, horizon, "Mount the camera nearer to level, with the target on the floor."),
            Limited(Setting.HorizonTrimPercent, 100 * (horizon - Math.Round(horizon))),
            (Setting.TaughtBrightness, (int)frame.Where((_, at) => at % 2 == 0).Average(luma => luma)),
            (Setting.TargetHeightMm, placement.HeightMm),
            Limited(Setting.TargetWidthMm, lengthMm),
            Limited(Setting.ColourBottomPercent, bottomPercent),
            Limited(Setting.ColourTopPercent, topPercent),
        ];
        double pitchDeg = double.RadiansToDegrees(Math.Atan(((FrameFormat.Height / 2.0) - horizon) / rowFocalPx));
        return new(changes, [.. Warn(aspect, pitchDeg)]);
    }

    private static void Check(TargetPlacement placement)
    {
        Region outline = placement.Outline;
        if (outline.X < 1 || outline.Y < 1
            || outline.Width >= FrameFormat.Width - outline.X || outline.Height >= FrameFormat.Height - outline.Y)
            throw new InputException(
                $"The outline {outline} reaches the edge of the frame. Move the target until all of it shows.");
        if (outline.Width < LeastOutlinePx || outline.Height < LeastOutlinePx)
            throw new InputException(
                $"The outline {outline} is under {LeastOutlinePx} camera pixels a side. Move the target nearer.");
        if (placement.DistanceMm is < 50 or > 3000)
            throw new InputException($"The distance must be from 50 to 3000 mm, not {placement.DistanceMm}.");
        Require(Setting.TargetHeightMm, placement.HeightMm, "The target's height");
        Require(Setting.FieldOfViewDeg, placement.ViewDeg, "The field of view");
        Require(Setting.CameraHeightMm, placement.CameraHeightMm, "The camera's height");
        Require(Setting.CameraAheadMm, placement.CameraAheadMm, "The lens's distance from the axle");
    }

    private static void Require(int setting, int value, string what)
    {
        SettingInfo info = SettingText.All[setting];
        if (value < info.Min || value > info.Max)
            throw new InputException($"{what} must be from {info.Range()}, not {value}.");
    }

    private static (int, int) Derived(int setting, double value, string advice)
    {
        SettingInfo info = SettingText.All[setting];
        return Math.Round(value) >= info.Min && Math.Round(value) <= info.Max
            ? (setting, (int)Math.Round(value))
            : throw new InputException(
                $"These measurements give {info.Name} = {value:F0}, outside {info.Range()}. {advice}");
    }

    private static (int, int) Limited(int setting, double value) =>
        (setting, Math.Clamp((int)Math.Round(value), SettingText.All[setting].Min, SettingText.All[setting].Max));

    /// <summary>Whether the colours fill the ellipse inside the outline and leave all four corners bare.</summary>
    private static bool IsRound(Region outline, Func<int, int, bool> coloured)
    {
        bool At(double across, double down) =>
            coloured(outline.X + (int)(across * outline.Width), outline.Y + (int)(down * outline.Height));
        const double Corner = 0.07, Rim = 0.15;
        return !At(Corner, Corner) && !At(1 - Corner, Corner) && !At(Corner, 1 - Corner) && !At(1 - Corner, 1 - Corner)
            && At(Rim, 0.5) && At(1 - Rim, 0.5) && At(0.5, Rim) && At(0.5, 1 - Rim)
            && outline.Width < 1.5 * outline.Height;
    }

    /// <summary>The heights between which the target has its colours, in percent of its outline.</summary>
    private static (int Bottom, int Top) ColouredBand(Region outline, Func<int, int, bool> coloured)
    {
        int[] rows = [.. Enumerable.Range(0, outline.Height).Where(row => Enumerable.Range(outline.X, outline.Width)
            .Count(x => coloured(x, outline.Y + row)) >= ColouredRowFraction * outline.Width)];
        if (rows.Length == 0)
            throw new InputException(
                $"The outline {outline} does not hold the region's colours. Draw it round the target.");

        // The outermost row is mixed with the background, so it may fail the test without being another colour.
        int Percent(int bareRows) => bareRows <= 1 ? 0 : (int)(100 * (bareRows - OutlineMarginPx) / outline.Height);
        return (Percent(outline.Height - 1 - rows[^1]), 100 - Percent(rows[0]));
    }

    private static IEnumerable<string> Warn(double aspect, double pitchDeg)
    {
        if (!UsualAspects.Contains(aspect))
            yield return $"A pixel aspect of {aspect:F2} is unusual. Check the distance, the height and the view.";
        if (Math.Abs(pitchDeg) > MostPitchDeg)
            yield return $"The camera points {Math.Abs(pitchDeg):F0}° {(pitchDeg > 0 ? "down" : "up")}. Level it.";
    }
}
