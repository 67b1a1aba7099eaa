using BioTrack.Core.Common;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// Follows a thing of one sampled colour and the target's size. It seeks the window, standing on the floor, that has
/// the colour and whose surround has not, so that a dark stretch of wall or floor does not pass for a dark target.
/// </summary>
internal sealed class WindowTracker(RivalView view, Vector4 colour, float footRows)
{
    // A pixel's likeness falls to nothing at this distance from the colour. Hue counts double.
    private const float Tolerance = 40;
    private static readonly Vector4 Weights = new(1, 2, 2, 0);

    // The search, in pixels either side: this much, and a fraction of the window's width. The far end costs a little.
    private const float ReachPx = 4, ReachWidths = 0.5f, DistanceCost = 0.12f;

    // The window's likeness, less this much of its surround's, must reach the second figure.
    private const float SurroundWeight = 1.1f, LeastContrast = 0.2f;

    // A far target's colour is mixed with the background, and grows purer as it nears.
    private const float ColourRate = 0.15f, LeastFootRows = 1.5f, MostFootRows = 40;

    private static readonly float[] Growths = [1, 1.12f, 0.9f, 1.25f];

    private Vector4 _colour = colour;

    /// <summary>How far below the horizon it stands.</summary>
    public float FootRows { get; private set; } = Math.Clamp(footRows, LeastFootRows, MostFootRows);

    /// <summary>Its column, or null if nothing near the expected one stands out.</summary>
    public float? Find(byte[] frame, float expectedColumn)
    {
        (float Score, float Column, float FootRows) best = (LeastContrast, float.NaN, FootRows);
        float reachPx = ReachPx + (ReachWidths * view.SizeAt(FootRows).X);
        foreach (float growth in Growths)
        {
            float foot = Math.Clamp(FootRows * growth, LeastFootRows, MostFootRows);
            for (float offset = -reachPx; offset <= reachPx; offset += MathF.Max(0.5f, reachPx / 10))
            {
                float score =
                    Contrast(frame, expectedColumn + offset, foot) - (DistanceCost * MathF.Abs(offset) / reachPx);
                if (score > best.Score) best = (score, expectedColumn + offset, foot);
            }
        }

        if (float.IsNaN(best.Column)) return null;
        FootRows = best.FootRows;
        int row = (int)(view.HorizonRow + FootRows - (view.SizeAt(FootRows).Y / 2));
        Vector4 middle = Yuv.At(
            frame, Math.Clamp((int)best.Column, 0, FrameFormat.Width - 1), Math.Clamp(row, 0, FrameFormat.Height - 1));
        _colour = Yuv.Mix(_colour, middle, ColourRate * Likeness(middle));
        return best.Column;
    }

    private float Contrast(byte[] frame, float column, float footRows)
    {
        (Vector2 size, float foot) = (view.SizeAt(footRows), view.HorizonRow + footRows);
        float left = column - (size.X / 2), right = left + size.X, top = foot - size.Y, rim = 1 + (size.X / 3);
        float sides = Mean(frame, left - rim, left, top, foot) + Mean(frame, right, right + rim, top, foot);
        float ends = Mean(frame, left, right, top - rim, top) + Mean(frame, left, right, foot, foot + (rim / 2));
        return Mean(frame, left, right, top, foot) - (SurroundWeight * (sides + ends) / 4);
    }

    /// <summary>The mean likeness over a rectangle, from a grid of samples.</summary>
    private float Mean(byte[] frame, float left, float right, float top, float bottom)
    {
        const int Samples = 4;
        float sum = 0;
        for (int sample = 0; sample < Samples * Samples; sample++)
        {
            int x = (int)float.Lerp(left, right, ((sample % Samples) + 0.5f) / Samples);
            int y = (int)float.Lerp(top, bottom, ((sample / Samples) + 0.5f) / Samples);
            if (x is >= 0 and < FrameFormat.Width && y is >= 0 and < FrameFormat.Height)
                sum += Likeness(Yuv.At(frame, x, y));
        }

        return sum / (Samples * Samples);
    }

    private float Likeness(Vector4 pixel) => MathF.Max(0, 1 - (((pixel - _colour) * Weights).Length() / Tolerance));
}
