namespace BioTrack.Core.Common;

/// <summary>The estimate of the target, at the time of the tick, and what is remembered of it.</summary>
internal sealed class TargetState
{
    /// <summary>Whether there is an estimate, however old.</summary>
    public bool Exists;

    /// <summary>Whether this tick identified it, and whether the estimate lies within the camera's view.</summary>
    public bool Seen, InView;

    /// <summary>Whether it has been seen to move.</summary>
    public bool Confirmed;

    /// <summary>
    /// Whether the robot may go right up to it: it has moved, or a full search found nothing that does.
    /// </summary>
    public bool Approachable;

    /// <summary>Since the last measurement that was good enough to steer by.</summary>
    public int UnseenMs;

    public float X, Y, VelocityX, VelocityY, SpeedMps;

    /// <summary>From the robot: its direction as a heading, that direction's sigma, and its range.</summary>
    public float Direction, DirectionSigma, RangeM;

    public readonly LastSighting Last = new();

    /// <summary>How many still things in the target's colours are known, and the likeliest to be the target.</summary>
    public int StillMatches;

    public float StillX, StillY;

    /// <summary>Whether that one was seen to move before it stopped, and whether the robot has been to it.</summary>
    public bool StillHasMoved, StillVisited;

    /// <summary>Whether this chase has shown that more than one thing looks just like the target.</summary>
    public bool LookAlikesAbout;

    public Rejection Rejection;
}

/// <summary>The last credible sighting of the target.</summary>
internal sealed class LastSighting
{
    public bool Exists, Confirmed;
    public int AgoMs;

    /// <summary>λ in percent.</summary>
    public int Resemblance;

    public float X, Y;

    /// <summary>Its speed, smoothed over the last half second, and the heading along which it moved.</summary>
    public float SpeedMps, Course;
}
