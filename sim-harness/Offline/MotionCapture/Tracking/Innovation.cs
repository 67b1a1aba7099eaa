using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// How an observation disagrees with an estimate: Straw's equations for one camera. The Jacobian is taken on
/// the observation's ray, which makes <see cref="Distance2"/> exactly the Mahalanobis distance to that ray (equation
/// 13), widened by the noise of the pixel.
/// </summary>
internal readonly struct Innovation
{
    // y − h(ŝ), the columns of PHᵀ, and the symmetric S = HPHᵀ + R.
    private readonly double du, dv;
    private readonly Vec3 withU, withV;
    private readonly double uu, uv, vv;

    public Innovation(in PositionEstimate position, Observation observation)
    {
        Pixel expected = observation.Camera.Project(position.Mean);
        (du, dv) = (observation.Ideal.U - expected.U, observation.Ideal.V - expected.V);
        (Vec3 hu, Vec3 hv) = observation.Camera.Jacobian(observation.Ideal, position.Mean);
        (withU, withV) = (position.Covariance * hu, position.Covariance * hv);
        (uu, uv, vv) = (hu.Dot(withU) + observation.Variance, hu.Dot(withV), hv.Dot(withV) + observation.Variance);
    }

    /// <summary>The Mahalanobis distance, squared.</summary>
    public double Distance2 => (vv * du * du - 2 * uv * du * dv + uu * dv * dv) / Determinant;

    public double LogDensity => -Distance2 / 2 - Math.Log(Math.Tau * Math.Sqrt(Determinant));

    /// <summary>The expected squared error of either coordinate, were the pixel free of noise.</summary>
    public double MeanSquare(Observation observation) => (du * du + dv * dv + uu + vv) / 2 - observation.Variance;

    private double Determinant => uu * vv - uv * uv;

    public PositionEstimate Correct(in PositionEstimate position)
    {
        Vec3 gainU = (withU * vv - withV * uv) / Determinant;
        Vec3 gainV = (withV * uu - withU * uv) / Determinant;
        return new PositionEstimate(
            position.Mean + gainU * du + gainV * dv,
            position.Covariance - Mat3.Outer(gainU, withU) - Mat3.Outer(gainV, withV));
    }
}
