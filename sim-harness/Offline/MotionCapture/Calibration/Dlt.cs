using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// The direct linear transformation: a pinhole camera in closed form, as the start for least squares.
/// </summary>
internal static class Dlt
{
    /// <summary>Eleven unknowns, and two equations from each point.</summary>
    public const int MinPoints = 6;

    private const int Entries = 12;

    // Thickness over length. Below it, the errors of a tape measure decide the focal length.
    private const double MinThicknessRatio = 0.005, MinVarianceRatio = MinThicknessRatio * MinThicknessRatio;

    public static CalibratedCamera Solve(MeasuredPoints measured)
    {
        Vec3[] positions = [.. measured.Points.Select(point => point.Position)];
        Vec3[] pixels = [.. measured.Points.Select(point => new Vec3(point.Pixel.U, point.Pixel.V, 0))];
        RequireNonCoplanar(measured, [.. positions.Distinct()]);
        var eigenvalues = Scatter(pixels).Eigen();
        if (!(eigenvalues.Middle > MinVarianceRatio * eigenvalues.Greatest))
            throw measured.Fault("is degenerate: its pixels all lie on one line.");

        // Hartley's normalisation, without which metres and pixels weigh unequally.
        (Vec3 positionMean, double positionScale) = MeanAndScale(positions);
        (Vec3 pixelMean, double pixelScale) = MeanAndScale(pixels);
        Matrix<double> equations = CreateMatrix.DenseOfRowArrays(positions.Zip(pixels).SelectMany(pair =>
            Equations((pair.First - positionMean) / positionScale, (pair.Second - pixelMean) / pixelScale)));
        Vector<double> p = equations.TransposeThisAndMultiply(equations).Svd().VT.Row(Entries - 1);

        // The last entry is the depth of the mean point, which is in front of the camera.
        if (p[Entries - 1] < 0) p = -p;
        var toPixels = new Mat3(new(pixelScale, 0, pixelMean.X), new(0, pixelScale, pixelMean.Y), Vec3.Up);
        Mat3 matrix = toPixels * new Mat3(new(p[0], p[1], p[2]), new(p[4], p[5], p[6]), new(p[8], p[9], p[10]));
        matrix *= 1 / positionScale;
        Vec3 offset = toPixels * new Vec3(p[3], p[7], p[11]) - matrix * positionMean;
        return new CalibratedCamera(
            measured.Camera, measured.Width, measured.Height, matrix, offset, new LensModel(1, 1, default));
    }

    private static double[][] Equations(Vec3 p, Vec3 pixel) =>
    [
        [p.X, p.Y, p.Z, 1, 0, 0, 0, 0, -pixel.X * p.X, -pixel.X * p.Y, -pixel.X * p.Z, -pixel.X],
        [0, 0, 0, 0, p.X, p.Y, p.Z, 1, -pixel.Y * p.X, -pixel.Y * p.Y, -pixel.Y * p.Z, -pixel.Y],
    ];

    // A plane and any one point beside it leave the camera undetermined, so two points must stand out.
    private static void RequireNonCoplanar(MeasuredPoints measured, Vec3[] positions)
    {
        if (positions.Length < MinPoints)
            throw measured.Fault($"has {positions.Length} different points and needs at least {MinPoints}.");

        Mat3 scatter = Scatter(positions);
        Vec3 mean = Vec3.Mean(positions);
        double weight = positions.Length / (positions.Length - 1.0);
        foreach (Vec3 leftOut in positions)
        {
            var rest = (scatter - Mat3.Outer(leftOut - mean, leftOut - mean) * weight).Eigen();
            if (rest.Least > MinVarianceRatio * rest.Greatest) continue;
            throw measured.Fault(
                "is degenerate: its points, or all but one, lie in one plane. Measure two or more on top of a box.");
        }
    }

    private static Mat3 Scatter(Vec3[] points)
    {
        Vec3 mean = Vec3.Mean(points);
        return points.Aggregate(default(Mat3), (sum, point) => sum + Mat3.Outer(point - mean, point - mean));
    }

    private static (Vec3 Mean, double Scale) MeanAndScale(Vec3[] points) =>
        (Vec3.Mean(points), Math.Sqrt(Scatter(points).Trace / points.Length));
}
