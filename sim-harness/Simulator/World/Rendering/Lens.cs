using BioTrack.Core.Common;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>The ideal camera: a level pinhole over the axle's middle, with its axis at the frame's centre.</summary>
internal static class Lens
{
    public const float HalfAngle = MathF.PI / 6;
    public const float HeightM = 0.06f;

    /// <summary>Half the frame's width over the tangent of <see cref="HalfAngle"/>.</summary>
    public const float FocalPx = FrameFormat.Width / 2 * 1.7320508f;
}
