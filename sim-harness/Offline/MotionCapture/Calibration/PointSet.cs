using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>The shape of a set of points, on which it depends whether they determine a camera.</summary>
internal static class PointSet
{
    /// <summary>Thickness over length. Below it, the errors of a tape measure decide the result.</summary>
    public const double MinThicknessRatio = 0.005;

    private const double MinVarianceRatio = MinThicknessRatio * MinThicknessRatio;

    public static bool IsCollinear(Vec3[] points) => IsCollinear(Scatter(points));

    public static bool AreAllButOneCollinear(Vec3[] points) => ScattersLeavingOneOut(points).Any(IsCollinear);

    public static bool AreAllButOneCoplanar(Vec3[] points) => ScattersLeavingOneOut(points)
        .Select(scatter => scatter.Eigen()).Any(rest => !(rest.Least > MinVarianceRatio * rest.Greatest));

    /// <summary>For Hartley's normalisation, without which metres and pixels weigh unequally.</summary>
    public static (Vec3 Mean, double Scale) MeanAndScale(Vec3[] points) =>
        (Vec3.Mean(points), Math.Sqrt(Scatter(points).Trace / points.Length));

    private static bool IsCollinear(Mat3 scatter) =>
        scatter.Eigen() is var eigenvalues && !(eigenvalues.Middle > MinVarianceRatio * eigenvalues.Greatest);

    private static IEnumerable<Mat3> ScattersLeavingOneOut(Vec3[] points)
    {
        (Mat3 scatter, Vec3 mean, double weight) =
            (Scatter(points), Vec3.Mean(points), points.Length / (points.Length - 1.0));
        return points.Select(leftOut => scatter - Mat3.Outer(leftOut - mean, leftOut - mean) * weight);
    }

    private static Mat3 Scatter(Vec3[] points)
    {
        Vec3 mean = Vec3.Mean(points);
        return points.Aggregate(default(Mat3), (sum, point) => sum + Mat3.Outer(point - mean, point - mean));
    }
}
