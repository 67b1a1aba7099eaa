using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>One object in one frame.</summary>
internal sealed record Estimate(long Frame, double Timestamp, Motion Motion, Vec3? BodyAxis)
{
    public int ObjectId { get; init; }

    /// <summary>False for what is only a prediction.</summary>
    public bool IsSeen { get; init; }

    public Vec3 Position => Motion.Position.Mean;
}
