using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// The long axis of a body (Straw, appendix B). Each camera's slope spans a plane with its centre, and the axis is the
/// line that lies best in all of them. It has no head or tail.
/// </summary>
internal static class BodyAxis
{
    // The ratio of eigenvalues for two planes that cross at 10°.
    private const double MinCrossing = 0.0077;

    /// <summary>A unit vector with x ≥ 0, or null without two planes that cross. The floor can be one.</summary>
    public static Vec3? Of(IEnumerable<Observation> observations, double minEccentricity, bool level)
    {
        Vec3[] normals = [.. observations.Where(s => s.Feature.Eccentricity >= minEccentricity).SelectMany(Normal)];
        if (level) normals = [.. normals.Select(normal => normal with { Z = 0 }), Vec3.Up];
        if (normals.Length < 2) return null;

        var fit = normals.Aggregate(default(Mat3), (sum, normal) => sum + Mat3.Outer(normal, normal)).Eigen();
        if (fit.Middle < MinCrossing * fit.Greatest) return null;
        return fit.LeastAxis.X < 0 ? -fit.LeastAxis : fit.LeastAxis;
    }

    private static Vec3[] Normal(Observation observation)
    {
        (double down, double right) = Math.SinCos(Math.Atan(observation.Feature.Slope));
        var along = new Pixel(observation.Feature.Centre.U + right, observation.Feature.Centre.V + down);
        if (double.IsNaN(down) || observation.Camera.Lens.Undistort(along) is not Pixel ideal) return [];
        return [observation.Direction.Cross(observation.Camera.RayThrough(ideal)).Unit];
    }
}
