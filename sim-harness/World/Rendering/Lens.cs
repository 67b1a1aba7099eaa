using BioTrack.Core.Vision;

namespace BioTrack.World.Rendering;

/// <summary>The camera's geometry: a level pinhole over the middle of the axle, with its axis at the frame's centre.</summary>
internal static class Lens
{
    public const float HalfAngle = MathF.PI / 6;
    public const float HeightM = 0.06f;

    /// <summary>Half the frame's width over the tangent of <see cref="HalfAngle"/>.</summary>
    public const float FocalPx = FrameFormat.Width / 2 * 1.7320508f;
}
