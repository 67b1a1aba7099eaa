using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// The mapping from a level plane to the image, which four marks determine. Together with a focal length it gives the
/// camera's pose (Zhang's method for one view).
/// </summary>
internal sealed class FloorHomography
{
    /// <summary>Eight unknowns, and two equations from each point.</summary>
    public const int MinPoints = 4;

    private const int Entries = 9;

    private readonly MeasuredPoints measured;

    // Takes (x, y, 1), counted from the middle of the marks, to a pixel.
    private readonly Mat3 matrix;
    private readonly Vec3 middle;

    public FloorHomography(MeasuredPoints measured)
    {
        this.measured = measured;
        List<MeasuredPoint> level = LevelPoints(measured);
        Vec3[] positions = [.. level.Select(point => point.Position)];
        Vec3[] pixels = [.. level.Select(point => new Vec3(point.Pixel.U, point.Pixel.V, 0))];
        if (PointSet.AreAllButOneCollinear([.. positions.Distinct()]))
            throw measured.Fault("is degenerate: its level points, or all but one, lie on one line.");
        if (PointSet.AreAllButOneCollinear(pixels))
            throw measured.Fault("is degenerate: the pixels of its level points, or all but one, lie on one line.");

        (middle, double scale) = PointSet.MeanAndScale(positions);
        (Vec3 pixelMean, double pixelScale) = PointSet.MeanAndScale(pixels);
        Matrix<double> equations = CreateMatrix.DenseOfRowArrays(positions.Zip(pixels).SelectMany(pair =>
            Equations((pair.First - middle) / scale, (pair.Second - pixelMean) / pixelScale)));
        Vector<double> h = equations.TransposeThisAndMultiply(equations).Svd().VT.Row(Entries - 1);

        // The last entry is the depth of the middle, which is in front of the camera.
        if (h[Entries - 1] < 0) h = -h;
        matrix = new Mat3(new(pixelScale, 0, pixelMean.X), new(0, pixelScale, pixelMean.Y), Vec3.Up)
            * new Mat3(new(h[0], h[1], h[2]), new(h[3], h[4], h[5]), new(h[6], h[7], h[8]))
            * Mat3.Diagonal(1 / scale, 1 / scale, 1);
        if (positions.Any(position => !(matrix.Z.Dot((position - middle) with { Z = 1 }) > 0)))
        {
            throw measured.Fault(
                "does not match its points: the marks and their pixels are not in the same order round the floor. " +
                "Look for two that are swapped.");
        }
    }

    /// <summary>The camera above the plane that has this lens and comes closest to the mapping.</summary>
    public CalibratedCamera CameraWith(LensModel lens)
    {
        (Vec3 alongX, Vec3 alongY, Vec3 toMiddle) = (lens.Intrinsics.Inverse * matrix).Transposed;
        toMiddle /= Math.Sqrt(alongX.Length * alongY.Length);

        // The perpendicular pair that is nearest to the two axes.
        (Vec3 sum, Vec3 difference) = ((alongX.Unit + alongY.Unit).Unit, (alongX.Unit - alongY.Unit).Unit);
        (alongX, alongY) = ((sum + difference).Unit, (sum - difference).Unit);

        // Marks that are counted left-handedly give mirrored axes, not a camera under the floor.
        Vec3 up = alongX.Cross(alongY);
        Mat3 axes = new Mat3(alongX, alongY, up.Dot(toMiddle) < 0 ? up : -up).Transposed;
        return CalibratedCamera.FromPose(
            measured.Camera, measured.Width, measured.Height, middle - toMiddle * axes, axes, lens);
    }

    // The most points that are at one height.
    private static List<MeasuredPoint> LevelPoints(MeasuredPoints measured)
    {
        double toleranceM = 2 * PointSet.MinThicknessRatio
            * PointSet.MeanAndScale([.. measured.Points.Select(point => point.Position)]).Scale;
        List<MeasuredPoint> level = measured.Points.Select(point => point.Position.Z).Distinct()
            .Select(z => measured.Points.FindAll(point => Math.Abs(point.Position.Z - z) <= toleranceM))
            .MaxBy(points => points.Count)!;
        int count = level.DistinctBy(point => point.Position).Count();
        return count >= MinPoints ? level : throw measured.Fault(
            $"has {count} different points at one height. It needs at least {MinPoints} on the floor, or at least " +
            $"{Dlt.MinPoints} that do not lie, all or all but one, in one plane.");
    }

    private static double[][] Equations(Vec3 p, Vec3 pixel) =>
    [
        [p.X, p.Y, 1, 0, 0, 0, -pixel.X * p.X, -pixel.X * p.Y, -pixel.X],
        [0, 0, 0, p.X, p.Y, 1, -pixel.Y * p.X, -pixel.Y * p.Y, -pixel.Y],
    ];
}
