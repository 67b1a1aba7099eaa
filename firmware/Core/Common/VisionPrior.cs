namespace BioTrack.Core.Common;

/// <summary>What the rest of the robot tells the eye before each frame.</summary>
internal sealed class VisionPrior
{
    public const int MostIgnored = 4;

    /// <summary>How far the robot's own turn has moved the picture to the right since the tick before.</summary>
    public float SlidePx;

    /// <summary>How far wrong that may be for wheel slip, and how far the robot has driven meanwhile.</summary>
    public float SlipSpreadPx, TravelM;

    /// <summary>The target's expected column, the doubt in it, and its height. With no estimate all are 0.</summary>
    public float Column, SpreadPx, HeightPx;

    /// <summary>Whether the estimate is fresh and in view, so that the fovea can go straight there.</summary>
    public bool Expects;

    /// <summary>Whether what it follows has yet to move, so that anything else in view matters more.</summary>
    public bool Unconfirmed;

    /// <summary>Whether the robot stands and watches for motion.</summary>
    public bool Watching;

    /// <summary>Whether ticks run long, so that work which can wait should.</summary>
    public bool Hurried;

    /// <summary>The look-alikes in view: their columns, and how far to each side they reach.</summary>
    public int Ignored;

    public readonly float[] IgnoredColumns = new float[MostIgnored], IgnoredReachPx = new float[MostIgnored];
}
