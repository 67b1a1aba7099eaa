using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>A position and its covariance.</summary>
internal readonly record struct PositionEstimate(Vec3 Mean, Mat3 Covariance);
