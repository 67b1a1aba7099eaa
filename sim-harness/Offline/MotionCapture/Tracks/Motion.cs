using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// The Kalman state of one object: position, velocity in metres a frame, and their 6 × 6 covariance as three blocks.
/// </summary>
/// <param name="Cross">The covariance of velocity (rows) with position (columns).</param>
internal readonly record struct Motion(Fix Position, Vec3 Velocity, Mat3 Cross, Mat3 VelocityCovariance)
{
    // A jolt moves both position and velocity, as in the paper's Q, but not quite independently.
    private const double JoltCorrelation = 0.5;

    /// <summary>One frame on at constant velocity, before any process noise.</summary>
    public Motion Coast() => new(
        new Fix(Position.Mean + Velocity, Position.Covariance + Cross + Cross.Transposed + VelocityCovariance),
        Velocity,
        Cross + VelocityCovariance,
        VelocityCovariance);

    /// <summary>Adds process noise.</summary>
    public Motion Jolt(in Mat3 noise) => new(
        Position with { Covariance = Position.Covariance + noise },
        Velocity,
        Cross + noise * JoltCorrelation,
        VelocityCovariance + noise);

    /// <summary>Cameras see position alone, so the rest of the update follows by regression on it.</summary>
    public Motion Given(in Fix seen)
    {
        Mat3 gain = Cross * Position.Covariance.Inverse;
        Mat3 covariance = seen.Covariance.Symmetric;
        return new Motion(
            seen with { Covariance = covariance },
            Velocity + gain * (seen.Mean - Position.Mean),
            gain * covariance,
            (VelocityCovariance - gain * (Position.Covariance - covariance) * gain.Transposed).Symmetric);
    }
}
