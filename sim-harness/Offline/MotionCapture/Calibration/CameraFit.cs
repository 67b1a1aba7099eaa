using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>A camera fitted to measured points, with its reprojection errors in pixels.</summary>
internal sealed record CameraFit(
    CalibratedCamera Camera, int Points, double DltRmsError, double RmsError, double WorstError, long WorstLine)
{
    public const double DefaultMaxRmsError = 5;

    // With fewer points a term of distortion would fit their errors, not the lens.
    private const int PointsForK1 = 8;
    private const int PointsForK2 = 16;
    private const int PinholeParameters = 10;
    private const int MaxIterations = 300;

    // The fit bends towards a wrong point, so that the RMS can hide it.
    private const double OutlierRatio = 3, OutlierPixels = 2;

    public string? Warning => WorstError > Math.Max(OutlierPixels, OutlierRatio * RmsError)
        ? $"the point of '{Camera.Name}' on line {WorstLine} is {WorstError:F1} px off, far more than the rest."
        : null;

    /// <summary>The DLT, then Levenberg–Marquardt over pose, focal lengths, centre and radial distortion.</summary>
    public static CameraFit Of(MeasuredPoints measured, double maxRmsError = DefaultMaxRmsError)
    {
        CalibratedCamera linear = Dlt.Solve(measured);
        CalibratedCamera refined = Refine(linear, measured.Points);
        MeasuredPoint worst = measured.Points.MaxBy(point => Error(refined, point))!;
        var fit = new CameraFit(
            refined, measured.Points.Count, Rms(linear), Rms(refined), Error(refined, worst), worst.Line);
        if (fit.RmsError <= maxRmsError) return fit;
        throw measured.Fault(
            $"does not match its points: the error is {fit.RmsError:F1} px RMS, and worst on line {worst.Line}. " +
            $"Look for swapped or mistyped points, or raise --max-error from {maxRmsError}.");

        double Rms(CalibratedCamera camera) =>
            Math.Sqrt(measured.Points.Average(point => Math.Pow(Error(camera, point), 2)));
    }

    private static double Error(CalibratedCamera camera, MeasuredPoint point) =>
        camera.ProjectDistorted(point.Position).DistanceTo(point.Pixel);

    private static CalibratedCamera Refine(CalibratedCamera linear, List<MeasuredPoint> points)
    {
        (LensModel lens, Mat3 axes) = Decompose(linear.Matrix);
        double range = points.Average(point => (point.Position - linear.Centre).Length);
        int radialTerms = points.Count switch { >= PointsForK2 => 2, >= PointsForK1 => 1, _ => 0 };
        Vec3[] positions = [.. points.Select(point => point.Position)];
        Vector<double> pixels = Flatten(points.Select(point => point.Pixel));
        IObjectiveModel model = ObjectiveFunction.NonlinearModel(
            (parameters, _) => Flatten(positions.Select(Changed(parameters).ProjectDistorted)), pixels, pixels);
        Vector<double> start = CreateVector.Dense(PinholeParameters + radialTerms, 1.0);
        return Changed(new LevenbergMarquardtMinimizer(maximumIterations: MaxIterations)
            .FindMinimum(model, start).MinimizingPoint);

        // Each parameter is 1 plus a change without a unit, since the minimiser scales its steps by their values.
        CalibratedCamera Changed(Vector<double> parameters)
        {
            double[] d = [.. parameters.Select(value => value - 1), 0, 0];
            var centre = new Pixel(lens.Centre.U + d[8] * lens.FocalU, lens.Centre.V + d[9] * lens.FocalV);
            return CalibratedCamera.FromPose(
                linear.Name, linear.Width, linear.Height,
                linear.Centre + new Vec3(d[0], d[1], d[2]) * range,
                Rotation(new Vec3(d[3], d[4], d[5])) * axes,
                new LensModel(lens.FocalU * (1 + d[6]), lens.FocalV * (1 + d[7]), centre) { K1 = d[10], K2 = d[11] });
        }
    }

    // RQ decomposition by Gram–Schmidt from the last row. A left-handed arena gives mirrored axes, which serve too.
    private static (LensModel Lens, Mat3 Axes) Decompose(Mat3 matrix)
    {
        Mat3 m = matrix * (1 / matrix.Z.Length);
        var centre = new Pixel(m.X.Dot(m.Z), m.Y.Dot(m.Z));
        Vec3 down = m.Y - m.Z * centre.V;
        Vec3 right = m.X - m.Z * centre.U - down.Unit * m.X.Dot(down.Unit);
        return (new LensModel(right.Length, down.Length, centre), new Mat3(right.Unit, down.Unit, m.Z));
    }

    // Cayley's form: an exact rotation for any vector, and smooth at zero.
    private static Mat3 Rotation(Vec3 w)
    {
        var cross = new Mat3(new(0, -w.Z, w.Y), new(w.Z, 0, -w.X), new(-w.Y, w.X, 0));
        return (Mat3.Identity - cross).Inverse * (Mat3.Identity + cross);
    }

    private static Vector<double> Flatten(IEnumerable<Pixel> pixels) =>
        CreateVector.DenseOfEnumerable(pixels.SelectMany(pixel => (double[])[pixel.U, pixel.V]));
}
