using BioTrack.Core.Common;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>The ideal camera: a level pinhole over the axle's middle, with its axis at the frame's centre.</summary>
internal static class Lens
{
    public const float HalfAngle = MathF.PI / 6;
    public const float HeightM = 0.06f;

    /// <summary>Half the frame's width over the tangent of <see cref="HalfAngle"/>.</summary>
    public const float FocalPx = FrameFormat.Width / 2 * 1.7320508f;

    /// <summary>The bearing, in radians to the left, of a place in pixels from the frame's left edge.</summary>
    public static float BearingOf(float x) => MathF.Atan(((FrameFormat.Width / 2) - x) / FocalPx);

    /// <summary>The inverse of <see cref="BearingOf"/>.</summary>
    public static float ColumnOf(float bearing) => (FrameFormat.Width / 2) - (FocalPx * MathF.Tan(bearing));
}
