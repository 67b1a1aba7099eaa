namespace BioTrack.Core.Common;

/// <summary>What navigation asks of the wheels. A positive turn, in radians a second, is to the left.</summary>
internal sealed class MotionCommand
{
    public float SpeedMps, TurnRate;
}
