namespace BioTrack.Core.Common;

/// <summary>What the state estimator expects of a frame, before vision looks at it.</summary>
internal sealed class VisionPrior
{
    public const int MostMasks = 5;

    /// <summary>The time since the frame before, and how far the robot has driven meanwhile.</summary>
    public int ElapsedMs;

    public float TravelM;

    /// <summary>How far the robot's turn has moved the picture to the right, and the sigma that slip adds.</summary>
    public float SlidePx, SlipSigmaPx;

    /// <summary>The horizon's row in the middle column, its rows per column, and the row's sigma.</summary>
    public float HorizonRow, HorizonSlope, HorizonSigmaPx;

    /// <summary>The target's expected column, that column's sigma, and 1 / depth. With no estimate all are 0.</summary>
    public float Column, ColumnSigmaPx, InverseDepth;

    /// <summary>Whether the estimate is fresh and in view, so that the fovea can go straight there.</summary>
    public bool Expected;

    /// <summary>The points on the obstacle map. Each takes time from the tick that vision cannot have.</summary>
    public int MapPoints;

    /// <summary>The known look-alikes in view: their columns, and how far to each side they reach.</summary>
    public int Masks;

    public readonly float[] MaskColumns = new float[MostMasks], MaskReachPx = new float[MostMasks];
}
