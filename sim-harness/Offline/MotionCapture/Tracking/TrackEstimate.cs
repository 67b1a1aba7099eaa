using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>One object in one frame.</summary>
internal sealed record TrackEstimate(long Frame, double Timestamp, KalmanState State, Vec3? BodyAxis)
{
    public int ObjectId { get; init; }

    /// <summary>False for what is only a prediction.</summary>
    public bool IsSeen { get; init; }

    public Vec3 Position => State.Position.Mean;
}
