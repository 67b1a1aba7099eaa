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

    /// <summary>A plane and any one point beside it leave the camera undetermined, so two must stand out.</summary>
    public static bool CanSolve(MeasuredPoints measured) =>
        measured.Points.Select(point => point.Position).Distinct().ToArray() is { Length: >= MinPoints } positions
        && !PointSet.AreAllButOneCoplanar(positions);

    public static CalibratedCamera Solve(MeasuredPoints measured)
    {
        Vec3[] positions = [.. measured.Points.Select(point => point.Position)];
        Vec3[] pixels = [.. measured.Points.Select(point => new Vec3(point.Pixel.U, point.Pixel.V, 0))];
        (Vec3 positionMean, double positionScale) = PointSet.MeanAndScale(positions);
        (Vec3 pixelMean, double pixelScale) = PointSet.MeanAndScale(pixels);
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
}
