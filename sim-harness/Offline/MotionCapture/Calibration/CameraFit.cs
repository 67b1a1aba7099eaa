using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>What is known of a camera besides its points.</summary>
/// <param name="HeightM">The z of its lens.</param>
internal sealed record KnownCamera(LensModel? Lens = null, double? HeightM = null);

/// <summary>A camera fitted to measured points, with its reprojection errors in pixels.</summary>
/// <param name="DltRmsError">Of the closed-form camera that the fit started from.</param>
internal sealed record CameraFit(
    CalibratedCamera Camera, int Points, double DltRmsError, double RmsError, double WorstError, long WorstLine)
{
    public const double DefaultMaxRmsError = 5;

    // Without a prior, and with fewer points, a term of distortion would fit their errors and not the lens.
    private const int PointsForK1 = 8, PointsForK2 = 16;

    // The fit bends towards a wrong point, so that the RMS can hide it.
    private const double OutlierRatio = 3, OutlierPixels = 2;

    // With few points the lens bends too.
    private const double MaxLensSigmas = 3;

    // A tape measure's error in a camera's height, as a fraction of it, that weighs as much as a pixel.
    private const double HeightSigma = 0.005;

    // The focal length is taken as assumed if another guess at it, so many times greater, moves the fit this far.
    private const double OtherGuessRatio = 1.5, AssumedBeyondRatio = 1.05;

    /// <summary>Whether the camera's height comes from a guess at its lens, since the points do not tell.</summary>
    public bool IsHeightAssumed { get; private init; }

    private bool IsLensUnusual { get; init; }

    public IEnumerable<string> Warnings()
    {
        if (WorstError > Math.Max(OutlierPixels, OutlierRatio * RmsError))
        {
            yield return $"the point of '{Camera.Name}' on line {WorstLine} is {WorstError:F1} px off, " +
                "far more than the rest.";
        }

        if (IsLensUnusual)
            yield return $"the points of '{Camera.Name}' fit only an unusual lens. Check them, or give --lens.";
        if (IsHeightAssumed)
        {
            yield return $"the points do not tell how high '{Camera.Name}' is; a usual lens puts it at " +
                $"{Camera.Centre.Z:F2} m. That matters only for what is off the floor. --camera-height gives it.";
        }
    }

    /// <summary>Starts from the DLT or, where the points are too few or too flat for it, from a homography.</summary>
    public static CameraFit Of(MeasuredPoints measured, KnownCamera known, double maxRmsError = DefaultMaxRmsError)
    {
        if (PointSet.IsCollinear([.. measured.Points.Select(point => new Vec3(point.Pixel.U, point.Pixel.V, 0))])
            && measured.Points.Count >= FloorHomography.MinPoints)
            throw measured.Fault("is degenerate: its pixels all lie on one line.");

        CameraFit fit = known.Lens is LensModel lens ? OfPose(measured, lens, known)
            : Dlt.CanSolve(measured) ? OfVolume(measured, known)
            : OfFloor(measured, known);
        if (fit.RmsError <= maxRmsError) return fit;
        throw measured.Fault(
            $"does not match its points: the error is {fit.RmsError:F1} px RMS, and worst on line {fit.WorstLine}. " +
            $"Look for swapped or mistyped points, or raise --max-error from {maxRmsError}.");
    }

    private static CameraFit OfPose(MeasuredPoints measured, LensModel lens, KnownCamera known)
    {
        MeasuredPoints ideal = measured with
        {
            Points = [.. measured.Points.Select(point => point with
            {
                Pixel = lens.Undistort(point.Pixel)
                    ?? throw measured.Fault($"has a lens whose model does not reach the pixel on line {point.Line}."),
            })],
        };
        CalibratedCamera start = Dlt.CanSolve(ideal) ? Dlt.Solve(ideal) : new FloorHomography(ideal).CameraWith(lens);
        return Measure(measured, start, CameraRefinement.Refine(
            start, lens, measured.Points, lensParameters: 0, camera => HeightError(camera, known)));
    }

    private static CameraFit OfVolume(MeasuredPoints measured, KnownCamera known)
    {
        CalibratedCamera start = Dlt.Solve(measured);
        int radialTerms = measured.Points.Count switch { >= PointsForK2 => 2, >= PointsForK1 => 1, _ => 0 };
        return Measure(measured, start, CameraRefinement.Refine(
            start, null, measured.Points, CameraRefinement.PinholeParameters + radialTerms,
            camera => HeightError(camera, known)));
    }

    private static CameraFit OfFloor(MeasuredPoints measured, KnownCamera known)
    {
        var homography = new FloorHomography(measured);
        var usual = new LensPrior(measured.Width, measured.Height);
        CalibratedCamera camera = FitWith(usual);
        CalibratedCamera other = FitWith(usual with { FocalRatio = OtherGuessRatio * usual.FocalRatio });
        return Measure(measured, homography.CameraWith(usual.Expected), camera) with
        {
            IsHeightAssumed = other.Lens.FocalU > AssumedBeyondRatio * camera.Lens.FocalU,
            IsLensUnusual = usual.Deviations(camera.Lens).Any(sigmas => Math.Abs(sigmas) > MaxLensSigmas),
        };

        CalibratedCamera FitWith(LensPrior prior) => CameraRefinement.Refine(
            homography.CameraWith(prior.Expected), prior.Expected, measured.Points,
            CameraRefinement.PinholeParameters + (measured.Points.Count >= PointsForK2 ? 2 : 1),
            fitted => [.. prior.Errors(fitted.Lens), .. HeightError(fitted, known)]);
    }

    private static double[] HeightError(CalibratedCamera camera, KnownCamera known) =>
        known.HeightM is double heightM ? [(camera.Centre.Z / heightM - 1) / HeightSigma] : [];

    private static CameraFit Measure(MeasuredPoints measured, CalibratedCamera start, CalibratedCamera refined)
    {
        MeasuredPoint worst = measured.Points.MaxBy(point => Error(refined, point))!;
        return new CameraFit(
            refined, measured.Points.Count, Rms(start), Rms(refined), Error(refined, worst), worst.Line);

        double Rms(CalibratedCamera camera) =>
            Math.Sqrt(measured.Points.Average(point => Math.Pow(Error(camera, point), 2)));
    }

    private static double Error(CalibratedCamera camera, MeasuredPoint point) =>
        camera.ProjectDistorted(point.Position).DistanceTo(point.Pixel);
}
