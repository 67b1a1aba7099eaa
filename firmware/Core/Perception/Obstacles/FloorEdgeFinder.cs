using System;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Finds where an obstacle of any colour meets the floor, in one column. The lens is so low that nearly every obstacle
/// crosses the horizon. So it walks down from there to where that colour ends, and shadows, rugs and tiles, which lie
/// further down, cannot mislead it.
/// </summary>
internal sealed class FloorEdgeFinder(FloorModel floor)
{
    /// <summary>The difference in colour that is an edge at once, and the one that is if it goes on.</summary>
    private const int StrongEdge = 44, WeakEdge = 24;

    /// <summary>A foot makes at least this step within three rows. Shading and blur make less.</summary>
    private const int SharpEdge = 24;

    /// <summary>This many rows from an edge, a pixel is clear of its blur.</summary>
    private const int BlurRows = 2;

    /// <summary>A column with more colours than this shows a patterned floor rather than a face.</summary>
    private const int MostFaces = 3;

    /// <summary>A foot is distinct from this step on, or from the second if the face could not be the floor.</summary>
    private const int DistinctEdge = 130, DistinctForeignEdge = 50;

    /// <summary>A side is looked for at least this far away, and is distinct from this difference on.</summary>
    private const int PostPx = 5, DistinctSide = 80;

    /// <summary>Where there is a side both to the left and to the right, this difference is enough.</summary>
    private const int PostSide = 42;

    private readonly FloorModel _floor = floor;

    /// <summary>The colour of the face being followed: twice the mean of each channel.</summary>
    private int _luma, _u, _v;

    /// <summary>How the pixels last compared differ from it.</summary>
    private int _lumaOff, _uOff, _vOff;

    /// <summary>The step at the last edge, and at the last that was taken for a foot.</summary>
    private int _step, _footStep;

    private int _workLeft;

    public bool HasWorkLeft => _workLeft > 0;

    /// <param name="work">How many comparisons this frame may take. A column that has begun is finished.</param>
    public void Begin(int work) => _workLeft = work;

    /// <summary>The row of the foot; the frame's height if it lies beyond; or 0 if there is no obstacle.</summary>
    /// <param name="columnAt">The place of a pair of pixels within a row.</param>
    /// <param name="inside">A row on the obstacle, if there is one.</param>
    public float FindFoot(byte[] frame, int columnAt, int inside, int horizonRow)
    {
        int at = (inside * RowBytes) + columnAt, row = inside + BlurRows + 1;
        bool suspect = false;
        int faces = 1;
        float foot = 0;
        _footStep = 0;
        TakeFace(frame, at);

        // Steps grow with the row, which spaces them more evenly over the floor.
        for (; row < Height; row += 1 + ((row - horizonRow) * 2 / 5))
        {
            int difference = Compare(frame, at = (row * RowBytes) + columnAt);
            suspect = !suspect && difference is >= WeakEdge and < StrongEdge;
            if (suspect) continue;
            if (difference < WeakEdge)
            {
                // Following the face averages its noise, and keeps up with its shading.
                _luma += _lumaOff / 2;
                _u += _uOff / 2;
                _v += _vOff / 2;
            }
            else if (difference < 2 * StrongEdge || !CheckFaceGoesOn(frame, columnAt, row, horizonRow))
            {
                // A shaded or patterned face goes on until the floor begins.
                float edge = FindSharpEdge(frame, columnAt, inside, row, difference);
                bool isFloor = _floor.Matches(frame, at);
                if (edge > 0 && (isFloor || _step > 2 * DistinctForeignEdge))
                {
                    foot = edge;
                    _footStep = _step;
                }

                if (isFloor || ++faces > MostFaces) return foot;
                TakeFace(frame, at);
            }

            inside = row;
        }

        // One colour all the way down is either something very near, or a floor that matches the wall.
        return foot > 0 || _floor.Matches(frame, at) ? foot : Height;
    }

    /// <summary>Weighs the evidence for the foot that was just found.</summary>
    /// <param name="topRow">The highest row that the face is known to reach.</param>
    /// <param name="mayHaveSide">Whether it is worth looking for an upright side close by.</param>
    public Evidence Grade(byte[] frame, int columnAt, float foot, int topRow, bool mayHaveSide)
    {
        if (foot <= 0) return Evidence.None;
        int lowRow = (int)foot - BlurRows, at = (lowRow * RowBytes) + columnAt;
        if (mayHaveSide)
        {
            // A faint foot will do under a leg, which has a side to the left and to the right.
            int asidePx = PostPx + ((lowRow - topRow) >> 1);
            TakeFace(frame, at);
            int left = MeasureSide(frame, columnAt, -asidePx, topRow, lowRow),
                right = MeasureSide(frame, columnAt, asidePx, topRow, lowRow);
            if (left > PostSide && right > PostSide) return Evidence.Outlined;
            if (_footStep > DistinctForeignEdge && (left > DistinctSide || right > DistinctSide))
                return Evidence.Outlined;
        }

        return _footStep > DistinctEdge || (_footStep > DistinctForeignEdge && !_floor.Matches(frame, at))
            ? Evidence.Distinct
            : Evidence.Faint;
    }

    /// <summary>Compares four pixels, read as one word, with the face.</summary>
    private int Compare(byte[] frame, int at)
    {
        const long EvenBytes = 0x00FF_00FF_00FF_00FF, AllLanes = 0x0001_0001_0001_0001;
        long word = BitConverter.ToInt64(frame, at), chroma = (word >> 8) & EvenBytes;
        chroma += chroma >> 32;
        _workLeft--;
        int luma = _lumaOff = (int)(((word & EvenBytes) * AllLanes) >> 49) - _luma;
        int u = _uOff = (int)(chroma & 0xFFFF) - _u, v = _vOff = (int)((chroma >> 16) & 0xFFFF) - _v;
        return (luma < 0 ? -luma : luma) + (u < 0 ? -u : u) + (v < 0 ? -v : v);
    }

    private void TakeFace(byte[] frame, int at)
    {
        Compare(frame, at);
        _luma += _lumaOff;
        _u += _uOff;
        _v += _vOff;
    }

    /// <summary>Whether the face's colour comes back below an edge, which was then a label or a handle.</summary>
    private bool CheckFaceGoesOn(byte[] frame, int columnAt, int row, int horizonRow)
    {
        row += BlurRows + ((row - horizonRow) >> 1);
        int at = (row * RowBytes) + columnAt;
        return row < Height && Compare(frame, at) < WeakEdge && !_floor.Matches(frame, at);
    }

    /// <summary>
    /// How far the face differs from what is beside it, high up and low down alike. A patch of floor does not.
    /// </summary>
    private int MeasureSide(byte[] frame, int columnAt, int asidePx, int topRow, int lowRow)
    {
        int at = columnAt + (4 * (asidePx / 2));
        if (at is < 0 or > RowBytes - 8) return 0;
        int low = Compare(frame, (lowRow * RowBytes) + at);
        if (low <= PostSide) return low;
        int top = Compare(frame, (topRow * RowBytes) + at);
        return top < low ? top : low;
    }

    /// <summary>
    /// The edge between a row on the face and one beyond it, to a fraction of a pixel; 0 if it is soft.
    /// </summary>
    private float FindSharpEdge(byte[] frame, int columnAt, int inside, int outside, int contrast)
    {
        int level = (contrast + (WeakEdge / 2)) / 2, above = 0, below = contrast, last = outside;
        while (outside - inside > 1)
        {
            int row = (inside + outside) >> 1, difference = Compare(frame, (row * RowBytes) + columnAt);
            if (difference < level)
            {
                inside = row;
                above = difference;
            }
            else
            {
                outside = row;
                below = difference;
            }
        }

        int before = Compare(frame, ((inside - 1) * RowBytes) + columnAt);
        int after = outside == last ? below : Compare(frame, ((outside + 1) * RowBytes) + columnAt);
        _step = after - before;
        if (after - before < SharpEdge || 2 * (after - before) < contrast) return 0;
        return outside + 1 - ((float)((above > WeakEdge ? above : 0) + (below < after ? below : after)) / after);
    }
}
