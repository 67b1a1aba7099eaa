namespace BioTrack.Core.Common;

/// <summary>Where the robot is, in metres and radians from where it was armed, and how it has just moved.</summary>
internal sealed class RobotState
{
    public float X, Y, Heading, Cos = 1, Sin;

    /// <summary>Since the tick before.</summary>
    public float Seconds, TravelM, Turn;

    public int ElapsedMs;

    /// <summary>How long the next tick is likely to be.</summary>
    public float UsualSeconds;

    /// <summary>The turn that unequal slip adds for each metre driven, as the camera last showed it.</summary>
    public float DriftPerM;

    /// <summary>The mean speed of each tread since the tick before.</summary>
    public float LeftMps, RightMps;
}
