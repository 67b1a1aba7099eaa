namespace BioTrack.Core.Common;

/// <summary>What the robot has learned of one motor.</summary>
internal sealed class MotorModel
{
    /// <summary>Its speed at full duty over the speed that the settings promise.</summary>
    public float Gain = 1;

    public float DeadBandPermille;
}

/// <summary>The model of the motors, and what it says of this moment and the next.</summary>
internal sealed class DriveState
{
    public readonly MotorModel Left = new(), Right = new();

    /// <summary>The motors' time constant.</summary>
    public float LagS;

    /// <summary>Over the floor, at the instant of the tick.</summary>
    public float SpeedMps, TurnRate;

    /// <summary>How much further the robot would drive and turn if it were told to stop now.</summary>
    public float CoastM, CoastTurn;

    /// <summary>For how long a driven wheel has hardly turned.</summary>
    public int StalledMs;
}
