namespace BioTrack.Core.Estimation.Pose;

/// <summary>Where the lens was when the frame was taken. Everything seen is placed from here.</summary>
internal sealed class CameraPose
{
    public float X, Y, Heading, Cos = 1, Sin;

    /// <summary>The frame's age.</summary>
    public float AgeS;

    /// <summary>The time, the turn and the travel since the frame before.</summary>
    public float Seconds, Turn, TravelM;

    /// <summary>The variance of the heading against the robot's present one.</summary>
    public float HeadingVariance;
}
