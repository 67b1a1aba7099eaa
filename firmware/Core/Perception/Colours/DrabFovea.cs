using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The fovea for a target with no vivid colour. A room is full of greys, with which such a target merges, so its
/// outline cannot be trusted. It is sought only along the two rows where something of its size must stand, and its
/// foot, top and width each give no more than an upper bound on that size.
/// </summary>
internal sealed class DrabFovea(CameraModel camera, Colour colour, Blob blob)
{
    private const int Samples = 14, WidestStep = (Width - 1) / (Samples - 1);

    /// <summary>The target should span about this many samples.</summary>
    private const float SamplesAcross = 5;

    /// <summary>
    /// The two rows, as fractions of the height above the lower edge. Both stay on an overrated target.
    /// </summary>
    private const float UpperFraction = 0.75f, LowerFraction = 0.43f;

    /// <summary>A likeness this little above the background is noise.</summary>
    private const int Faint = 6;

    /// <summary>A peak this many samples from the middle counts half, squared.</summary>
    private const int PeakHalfWeight = 24;

    /// <summary>The likeness of a pixel on the target, and of one beyond its edge.</summary>
    private const int Inside = 220, Outside = 150;

    /// <summary>
    /// The bounds from the top and the width are this much looser, since those are measured less well.
    /// </summary>
    private const float TopMargin = 1.1f, TopMarginPx = 1.5f, WidthMargin = 1.15f;

    private const float SmallestPx = 1.5f, LeastWorthMeasuring = 0.15f;

    /// <summary>
    /// What goes on above the target's top lowers λ, but only to this: trees and shadows are as dark.
    /// </summary>
    private const float LeastIfTall = 0.6f;

    private readonly CameraModel _camera = camera;
    private readonly Colour _colour = colour;
    private readonly Blob _blob = blob;
    private readonly int[] _weights = new int[Samples];
    private int _step, _upperRow, _lowerRow, _background;

    /// <summary>Looks for the target at about this column and height, and returns λ.</summary>
    public float Look(byte[] frame, float column, float heightPx, float horizonRow, int leastStep)
    {
        Blob blob = _blob;
        heightPx = Scalar.Max(heightPx, SmallestPx);
        float widthPx = heightPx * _camera.TargetWidthPxM / _camera.TargetHeightPxM;
        PlaceWindow(column, widthPx, heightPx, horizonRow, leastStep);
        int peak = BackProject(frame, (column - 0.5f - blob.WindowLeft) / _step);
        float halfWidth = 0.5f * widthPx / _step, centre = MeanShift.Centre(_weights, peak, halfWidth + 0.75f);
        blob.Column = blob.WindowLeft + 0.5f + (centre * _step);
        blob.Width = MeanShift.Width(_weights, centre, halfWidth + 0.75f) * _step;
        blob.PeakAt = (_upperRow * RowBytes) + (2 * (int)blob.Column);
        blob.PeakColour = 0;

        float resemblance = Compare(centre, halfWidth);
        if (resemblance >= LeastWorthMeasuring) heightPx = BoundHeight(frame, heightPx, horizonRow);
        blob.Bottom = horizonRow + (heightPx * _camera.TargetBottomPxM / _camera.TargetHeightPxM);
        blob.Top = blob.Bottom - heightPx;
        return resemblance * Shortness(frame, heightPx);
    }

    private void PlaceWindow(float column, float widthPx, float heightPx, float horizonRow, int leastStep)
    {
        int step = (int)((widthPx / SamplesAcross) + 0.5f);
        _step = step = step < leastStep ? leastStep : step > WidestStep ? WidestStep : step;
        float bottom = horizonRow + (heightPx * _camera.TargetBottomPxM / _camera.TargetHeightPxM);
        _upperRow = (int)Scalar.Clamp(bottom - (UpperFraction * heightPx) + 0.5f, 0, Height - 2);
        _lowerRow = (int)Scalar.Clamp(bottom - (LowerFraction * heightPx), _upperRow + 1, Height - 1);

        Blob blob = _blob;
        blob.WindowWidth = ((Samples - 1) * step) + 1;
        blob.WindowLeft = (int)Scalar.Clamp(column - ((Samples - 1) * 0.5f * step), 0, Width - blob.WindowWidth);
        blob.WindowTop = _upperRow;
        blob.WindowHeight = _lowerRow + 1 - _upperRow;
    }

    /// <summary>
    /// Turns likeness into the fraction of each sample that is covered. Returns a heavy one near the start.
    /// </summary>
    private int BackProject(byte[] frame, float start)
    {
        const int NearEnd = 4;
        int[] weights = _weights;
        int at = (_upperRow * RowBytes) + (2 * _blob.WindowLeft), down = (_lowerRow - _upperRow) * RowBytes;
        for (int sample = 0; sample < Samples; sample++, at += 2 * _step)
            weights[sample] = (_colour.Likeness(frame, at) + _colour.Likeness(frame, at + down)) >> 1;

        int left = weights[0] + weights[1], right = weights[Samples - 2] + weights[Samples - 1];
        _background = (start < NearEnd ? 2 * right : start > Samples - 1 - NearEnd ? 2 * left : left + right) >> 2;
        int contrast = Contrast(), near = (int)(start + 0.5f), best = 0, bestScore = -1;
        for (int sample = 0; sample < Samples; sample++)
        {
            int excess = weights[sample] - _background;
            weights[sample] = excess =
                excess <= Faint ? 0 : excess < contrast ? excess * Colour.Same / contrast : Colour.Same;
            int score = excess * Colour.Same / (PeakHalfWeight + ((sample - near) * (sample - near)));
            if (score <= bestScore) continue;
            bestScore = score;
            best = sample;
        }

        return best;
    }

    /// <summary>
    /// Less contrast with the background than the least is not made up for, since noise would pass for it.
    /// </summary>
    private int Contrast()
    {
        const int Least = 48;
        return Inside - _background > Least ? Inside - _background : Least;
    }

    /// <summary>
    /// λ: the cosine between the target's histogram and the kernel's, over the bins upper row, lower row and anything
    /// else. What spills out on both sides counts as something else, since the target ends there.
    /// </summary>
    private float Compare(float centre, float halfWidth)
    {
        const float CoreFraction = 0.7f, LeastCore = 0.75f, SpillFraction = 1.3f;
        int[] weights = _weights;
        float core = Scalar.Max(CoreFraction * halfWidth, LeastCore), covered = 0;
        int first = centre > core ? (int)(centre - core + 0.999f) : 0, count = 0;
        for (int sample = first; sample <= centre + core && sample < Samples; sample++, count++)
            covered += weights[sample];
        if (covered == 0) return 0;

        int before = (int)(centre - (SpillFraction * halfWidth) - 0.5f),
            after = (int)(centre + (SpillFraction * halfWidth) + 1.5f);
        int spill = (before >= 0 ? weights[before] : 0) + (after < Samples ? weights[after] : 0);
        float other = (count * ((2 * Colour.Same) + spill)) - (2 * covered);
        return 2 * covered / Scalar.Root(2 * ((2 * covered * covered) + (other * other)));
    }

    private float BoundHeight(byte[] frame, float heightPx, float horizonRow)
    {
        const float LeastFraction = 0.1f;
        CameraModel camera = _camera;
        int column = (int)_blob.Column, stride = 1 + (int)(heightPx / SamplesAcross);
        float foot = _upperRow + 0.5f + _colour.Reach(frame, column, _upperRow, 0, 1, stride, Inside, Outside);
        float top =
            _upperRow + 0.5f - _colour.Reach(frame, column, _upperRow, 0, -1, (stride + 1) >> 1, Inside, Outside);
        float below = camera.TargetBottomPxM / camera.TargetHeightPxM;
        float bound = WidthMargin * _blob.Width * camera.TargetHeightPxM / camera.TargetWidthPxM;
        if (below > LeastFraction) bound = Scalar.Min(bound, (foot - horizonRow) / below);
        if (1 - below > LeastFraction)
            bound = Scalar.Min(bound, (TopMargin * (horizonRow - top) / (1 - below)) + TopMarginPx);
        return Scalar.Clamp(bound, SmallestPx, 2 * Height);
    }

    /// <summary>The factor on λ for what rises well above the target's top, and so is something else.</summary>
    private float Shortness(byte[] frame, float heightPx)
    {
        const float AbovePx = 1.5f, AboveFraction = 0.15f, FreeFraction = 0.4f;
        float above = _blob.Top - AbovePx - (AboveFraction * heightPx);
        if (above is < 0 or >= Height) return 1;
        int likeness = _colour.Likeness(frame, ((int)above * RowBytes) + (2 * (int)_blob.Column));
        return Scalar.Clamp(1 + FreeFraction - ((float)(likeness - _background) / Contrast()), LeastIfTall, 1);
    }
}
