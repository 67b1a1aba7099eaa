using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>A Gaussian belief about a position.</summary>
internal readonly record struct Fix(Vec3 Mean, Mat3 Covariance);

/// <summary>
/// How a sighting disagrees with a belief: Straw's equations for one camera. The Jacobian is taken on the
/// sighting's ray, which makes <see cref="Distance2"/> exactly the Mahalanobis distance to that ray (equation 13),
/// widened by the noise of the pixel.
/// </summary>
internal readonly struct Innovation
{
    // y − h(ŝ), the columns of PHᵀ, and the symmetric S = HPHᵀ + R.
    private readonly double du, dv;
    private readonly Vec3 withU, withV;
    private readonly double uu, uv, vv;

    public Innovation(in Fix fix, Sighting sighting)
    {
        Pixel expected = sighting.Camera.Project(fix.Mean);
        (du, dv) = (sighting.Ideal.U - expected.U, sighting.Ideal.V - expected.V);
        (Vec3 hu, Vec3 hv) = sighting.Camera.Jacobian(sighting.Ideal, fix.Mean);
        (withU, withV) = (fix.Covariance * hu, fix.Covariance * hv);
        (uu, uv, vv) = (hu.Dot(withU) + sighting.Variance, hu.Dot(withV), hv.Dot(withV) + sighting.Variance);
    }

    /// <summary>The Mahalanobis distance, squared.</summary>
    public double Distance2 => (vv * du * du - 2 * uv * du * dv + uu * dv * dv) / Determinant;

    public double LogDensity => -Distance2 / 2 - Math.Log(Math.Tau * Math.Sqrt(Determinant));

    /// <summary>The expected squared error of either coordinate, were the pixel free of noise.</summary>
    public double MeanSquare(Sighting sighting) => (du * du + dv * dv + uu + vv) / 2 - sighting.Variance;

    private double Determinant => uu * vv - uv * uv;

    public Fix Correct(in Fix fix)
    {
        Vec3 gainU = (withU * vv - withV * uv) / Determinant;
        Vec3 gainV = (withV * uu - withU * uv) / Determinant;
        return new Fix(
            fix.Mean + gainU * du + gainV * dv,
            fix.Covariance - Mat3.Outer(gainU, withU) - Mat3.Outer(gainV, withV));
    }
}
