namespace BioTrack.Core.Common;

/// <summary>What a person or a host has asked of the robot.</summary>
internal sealed class OperatorCommand
{
    /// <summary>An order by hand lapses after this long unless it is given again.</summary>
    public const int SteerTimeoutMs = 500;

    /// <summary>Which orders came since the tick before.</summary>
    public bool Armed, Steered, Stopped;

    /// <summary>The last speed and turn ordered by hand.</summary>
    public int SpeedMmps, TurnDegps;
}
