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

    /// <summary>A side is looked for at least this many pairs away, on faces that reach this far below the horizon.</summary>
    private const int SidePairs = 2, SideFromRows = 5;

    private readonly FloorModel _floor = floor;

    /// <summary>The colour of the face being followed: twice the mean of each channel.</summary>
    private int _luma, _u, _v;

    /// <summary>How the pixels last compared differ from it.</summary>
    private int _lumaOff, _uOff, _vOff;

    /// <summary>The step at the last edge.</summary>
    private int _step;

    private int _workLeft;
    private bool _isDistinct;

    public bool HasWorkLeft => _workLeft > 0;

    /// <summary>Whether the foot last found is so clear that it needs no neighbour to agree with it.</summary>
    public bool IsDistinct => _isDistinct;

    /// <param name="work">How many comparisons this frame may take. A column that has begun is finished.</param>
    public void Begin(int work) => _workLeft = work;

    /// <summary>The row of the foot; the frame's height if it lies beyond; or 0 if there is no obstacle.</summary>
    /// <param name="columnAt">The place of a pair of pixels within a row.</param>
    /// <param name="inside">A row on the obstacle, if there is one.</param>
    public float FootOf(byte[] frame, int columnAt, int inside, int horizonRow)
    {
        int at = (inside * RowBytes) + columnAt, row = inside + BlurRows + 1;
        bool suspect = false;
        int faces = 1;
        float foot = 0;
        _isDistinct = false;
        TakeFace(frame, at);

        // Steps grow with the row, which spaces them more evenly over the floor.
        for (; row < Height; row += 1 + ((row - horizonRow) * 2 / 5))
        {
            int difference = Difference(frame, at = (row * RowBytes) + columnAt);
            suspect = !suspect && difference is >= WeakEdge and < StrongEdge;
            if (suspect) continue;
            if (difference < WeakEdge)
            {
                // Following the face averages its noise, and keeps up with its shading.
                _luma += _lumaOff / 2;
                _u += _uOff / 2;
                _v += _vOff / 2;
            }
            else if (difference < 2 * StrongEdge || !FaceGoesOn(frame, columnAt, row, horizonRow))
            {
                // A shaded or patterned face goes on until the floor begins.
                float edge = SharpEdgeAbove(frame, columnAt, inside, row, difference);
                bool isFloor = _floor.Matches(frame, at);
                if (edge > 0 && (isFloor || _step > DistinctEdge))
                {
                    foot = edge;
                    _isDistinct = IsDistinctAt(frame, columnAt, (int)edge, horizonRow);
                }

                if (isFloor || ++faces > MostFaces) return foot;
                TakeFace(frame, at);
            }

            inside = row;
        }

        // One colour all the way down is either something very near, or a floor that matches the wall.
        return faces > 1 ? foot : _floor.Matches(frame, at) ? 0 : Height;
    }

    /// <summary>Compares four pixels, read as one word, with the face.</summary>
    private int Difference(byte[] frame, int at)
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
        Difference(frame, at);
        _luma += _lumaOff;
        _u += _uOff;
        _v += _vOff;
    }

    /// <summary>Whether the face's colour comes back below an edge, which was then a label or a handle.</summary>
    private bool FaceGoesOn(byte[] frame, int columnAt, int row, int horizonRow)
    {
        row += BlurRows + ((row - horizonRow) >> 1);
        int at = (row * RowBytes) + columnAt;
        return row < Height && Difference(frame, at) < WeakEdge && !_floor.Matches(frame, at);
    }

    private bool IsDistinctAt(byte[] frame, int columnAt, int foot, int horizonRow) =>
        _step > DistinctEdge
        || (_step > DistinctForeignEdge && !_floor.Matches(frame, ((foot - BlurRows) * RowBytes) + columnAt))
        || (foot > horizonRow + SideFromRows && IsPost(frame, columnAt, horizonRow, foot - BlurRows));

    /// <summary>Whether the face ends close by on both sides, at the horizon and low down alike, as a leg does.</summary>
    private bool IsPost(byte[] frame, int columnAt, int horizonRow, int lowRow)
    {
        int aside = 4 * (SidePairs + ((lowRow - horizonRow) >> 2));
        for (int at = columnAt - aside; at <= columnAt + aside; at += 2 * aside)
        {
            if (at is < 0 or > RowBytes - 8 || Difference(frame, ((horizonRow - BlurRows) * RowBytes) + at) < WeakEdge
                || Difference(frame, (lowRow * RowBytes) + at) < WeakEdge) return false;
        }

        return true;
    }

    /// <summary>The edge between a row on the face and one beyond it, to a fraction of a pixel; 0 if it is soft.</summary>
    private float SharpEdgeAbove(byte[] frame, int columnAt, int inside, int outside, int contrast)
    {
        int level = (contrast + (WeakEdge / 2)) / 2, above = 0, below = contrast, last = outside;
        while (outside - inside > 1)
        {
            int row = (inside + outside) >> 1, difference = Difference(frame, (row * RowBytes) + columnAt);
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

        int before = Difference(frame, ((inside - 1) * RowBytes) + columnAt);
        int after = outside == last ? below : Difference(frame, ((outside + 1) * RowBytes) + columnAt);
        _step = after - before;
        if (after - before < SharpEdge || 2 * (after - before) < contrast) return 0;
        return outside + 1 - ((float)((above > WeakEdge ? above : 0) + (below < after ? below : after)) / after);
    }
}
