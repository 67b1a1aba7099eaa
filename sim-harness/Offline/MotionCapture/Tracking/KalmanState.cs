using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// The Kalman state of one object: position, velocity in metres a frame, and their 6 × 6 covariance as three blocks.
/// </summary>
/// <param name="Cross">The covariance of velocity (rows) with position (columns).</param>
internal readonly record struct KalmanState(
    PositionEstimate Position, Vec3 Velocity, Mat3 Cross, Mat3 VelocityCovariance)
{
    // Process noise moves both position and velocity, as in the paper's Q, but not quite independently.
    private const double NoiseCorrelation = 0.5;

    /// <summary>So many frames on at constant velocity, before any process noise.</summary>
    public KalmanState Predict(double frames) => new(
        new PositionEstimate(
            Position.Mean + Velocity * frames,
            Position.Covariance + Cross * frames + Cross.Transposed * frames + VelocityCovariance * (frames * frames)),
        Velocity,
        Cross + VelocityCovariance * frames,
        VelocityCovariance);

    /// <summary>The same motion over the floor, at a height that is taken as known.</summary>
    public KalmanState AtHeight(double z)
    {
        var flatten = Mat3.Diagonal(1, 1, 0);
        var thickness = Mat3.Diagonal(0, 0, TrackingVolume.PlaneVarianceRatio * Position.Covariance.Trace);
        return new KalmanState(
            new PositionEstimate(Position.Mean with { Z = z }, flatten * Position.Covariance * flatten + thickness),
            Velocity with { Z = 0 },
            flatten * Cross * flatten,
            flatten * VelocityCovariance * flatten);
    }

    /// <summary>Adds process noise.</summary>
    public KalmanState AddProcessNoise(in Mat3 noise) => new(
        Position with { Covariance = Position.Covariance + noise },
        Velocity,
        Cross + noise * NoiseCorrelation,
        VelocityCovariance + noise);

    /// <summary>Cameras see position alone, so the rest of the update follows by regression on it.</summary>
    public KalmanState Update(in PositionEstimate seen)
    {
        Mat3 gain = Cross * Position.Covariance.Inverse;
        Mat3 covariance = seen.Covariance.Symmetric;
        return new KalmanState(
            seen with { Covariance = covariance },
            Velocity + gain * (seen.Mean - Position.Mean),
            gain * covariance,
            (VelocityCovariance - gain * (Position.Covariance - covariance) * gain.Transposed).Symmetric);
    }
}
