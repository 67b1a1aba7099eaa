using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;
using static BioTrack.Core.Perception.Colours.Colour;

namespace BioTrack.Core.Perception.Colours;

/// <summary>Measures the height of what the fovea found, down the column through its middle.</summary>
internal sealed class TargetHeightEstimator(CameraModel camera, Appearance look)
{
    /// <summary>How much less like a drab target its surroundings are taken to be.</summary>
    private const int DrabEdge = 70;

    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;

    /// <summary>A vivid target's foot is a clear edge, three times as far from the horizon as its top.</summary>
    /// <param name="background">The likeness of the background to the lower colour.</param>
    public float ByFoot(byte[] frame, Fovea fovea, int background)
    {
        Colour lower = _look.Lower;
        int column = (int)fovea.Column, inside = lower.Likeness(frame, (fovea.LowerRow * RowBytes) + (2 * column));
        if (fovea.HeightPx < Fovea.PurePx && inside < Usual) inside = (inside + Usual) >> 1;
        if (background > inside - LeastContrast) background = inside - LeastContrast;
        float foot = lower.Edge(frame, column, fovea.LowerRow, 1 + (int)(fovea.HeightPx / 6), inside, background);
        return (foot - _camera.HorizonRow) / _camera.FootShare;
    }

    /// <summary>A drab target merges with what is like it, so its foot, top and width are only upper bounds.</summary>
    public float ByBounds(byte[] frame, Fovea fovea)
    {
        CameraModel camera = _camera;
        int column = (int)fovea.Column, horizon = camera.HorizonRow, stride = 1 + (int)(fovea.HeightPx / 5);
        int from = _look.TwoColours ? fovea.LowerRow : horizon;
        float foot = _look.Lower.Edge(frame, column, from, stride, Usual, Usual - DrabEdge) - horizon;
        int upStride = -((stride + 1) >> 1);
        float top = horizon - _look.Upper.Edge(frame, column, fovea.UpperRow, upStride, Usual, Usual - DrabEdge);
        float byTop = (1.1f * top / (1 - camera.FootShare)) + 1.5f, byWidth = 1.15f * fovea.WidthPx / camera.Aspect;
        return Scalar.Min(foot / camera.FootShare, Scalar.Min(byTop, byWidth));
    }

    /// <summary>The factor on λ for what rises well above the target's top, and so is something else.</summary>
    /// <param name="background">The likeness of the background to the upper colour.</param>
    public float Shortness(byte[] frame, Fovea fovea, int background)
    {
        int above = _camera.HorizonRow - 2 - (int)(fovea.HeightPx * (1.15f - _camera.FootShare));
        if (above < 0) return 1;
        int likeness = _look.Upper.Likeness(frame, (above * RowBytes) + (2 * (int)fovea.Column));

        // A learned colour is often that of the trees behind it, so it is forgiven more.
        float contrastShare = (float)(likeness - background) / ContrastWith(background);
        return Scalar.Clamp(1.4f - contrastShare, _look.Taught ? 0.4f : 0.6f, 1);
    }
}
