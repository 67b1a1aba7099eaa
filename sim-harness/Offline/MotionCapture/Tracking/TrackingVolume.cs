using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>Where objects can be: anywhere, or on one level plane, where a single camera can place them.</summary>
internal sealed class TrackingVolume(CameraRig rig)
{
    /// <summary>Leaves covariances invertible on a plane, so that one filter serves both cases.</summary>
    public const double PlaneVarianceRatio = 1e-12;

    // The squared sine of 1°. Rays that are closer to parallel meet nowhere in particular.
    private const double MinCrossing = 3e-4;

    /// <summary>The z at which new objects are placed; null where rays from two cameras place them.</summary>
    public double? PlaneHeight { get; set; }

    public bool IsPlane => PlaneHeight is not null;

    /// <summary>The shape of all uncertainty.</summary>
    public Mat3 CovarianceShape => Mat3.Diagonal(1, 1, IsPlane ? PlaneVarianceRatio : 1);

    /// <summary>How many observations place an object.</summary>
    public int ViewsNeeded => IsPlane ? 1 : 2;

    /// <summary>The mean width of a pixel at a point. All the tracker's distances are in this unit.</summary>
    public double MetresPerPixel(Vec3 point)
    {
        double sum = 0;
        for (int camera = 0; camera < rig.Cameras.Count; camera++) sum += rig.Cameras[camera].MetresPerPixel(point);
        return sum / rig.Cameras.Count;
    }

    /// <summary>Where a ray meets the plane.</summary>
    public Vec3? Intersect(Observation ray)
    {
        if (PlaneHeight is not double z || ray.Direction.Z * ray.Direction.Z < MinCrossing) return null;
        return (ray.Camera.Centre + ray.Direction * ((z - ray.Camera.Centre.Z) / ray.Direction.Z)) with { Z = z };
    }

    /// <summary>Triangulates two rays, if they pass within so many standard deviations of each other.</summary>
    public static Vec3? Intersect(Observation a, Observation b, double sigmas)
    {
        Vec3 normal = a.Direction.Cross(b.Direction);
        double crossing = normal.Dot(normal);
        if (crossing < MinCrossing) return null;

        Vec3 baseline = b.Camera.Centre - a.Camera.Centre;
        Vec3 onA = a.Camera.Centre + a.Direction * (baseline.Cross(b.Direction).Dot(normal) / crossing);
        Vec3 gap = normal * (baseline.Dot(normal) / crossing);
        (double sizeA, double sizeB) = (a.Camera.MetresPerPixel(onA), b.Camera.MetresPerPixel(onA));
        double variance = a.Variance * sizeA * sizeA + b.Variance * sizeB * sizeB;
        return gap.Dot(gap) < sigmas * sigmas * variance ? onA + gap / 2 : null;
    }
}
