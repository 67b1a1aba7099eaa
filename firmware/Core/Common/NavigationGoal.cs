namespace BioTrack.Core.Common;

internal enum GoalKind
{
    Stand,

    /// <summary>Stand, after a moment of reverse that cancels the motors' lag.</summary>
    Brake,

    /// <summary>Turn on the spot to a heading.</summary>
    Face,

    /// <summary>Drive along a heading, round whatever is in the way.</summary>
    Drive,

    /// <summary>A speed and a rate of turn as given, with no regard for obstacles.</summary>
    Velocity,
}

/// <summary>Where the present mode wants the robot to go. Each method writes a whole goal.</summary>
internal sealed class NavigationGoal
{
    public GoalKind Kind;
    public float Heading;

    /// <summary>Obstacles further along the heading than this are not in the way.</summary>
    public float DistanceM;

    /// <summary>A further turn, made as far as the way is free.</summary>
    public float Lead;

    /// <summary>1 to pass obstacles on their left, -1 on their right, 0 on whichever side is nearer.</summary>
    public int Side;

    /// <summary>With <see cref="GoalKind.Drive"/>, the speed is a limit and the rate of turn is fed forward.</summary>
    public float SpeedMps, TurnRate;

    public void Face(float heading)
    {
        Kind = GoalKind.Face;
        Heading = heading;
    }

    public void Drive(float heading, float distanceM, int side)
    {
        Kind = GoalKind.Drive;
        Heading = heading;
        DistanceM = distanceM;
        Side = side;
        SpeedMps = float.MaxValue;
        Lead = TurnRate = 0;
    }

    public void Velocity(float speedMps, float turnRate)
    {
        Kind = GoalKind.Velocity;
        SpeedMps = speedMps;
        TurnRate = turnRate;
    }
}
