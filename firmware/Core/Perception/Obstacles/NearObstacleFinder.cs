using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using static BioTrack.Core.Perception.Obstacles.ObstacleScanner;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>Finds the feet of the columns that may hold something near, as far as the tick can afford.</summary>
internal sealed class NearObstacleFinder(CameraModel camera, FloorModel floor, Appearance look, float[] feet)
{
    /// <summary>About how many comparisons one column takes.</summary>
    private const int UsualWork = 7;

    /// <summary>A rug looks like a low obstacle in any one column, but it is wider than this.</summary>
    private const float WidestLowM = 0.3f;

    /// <summary>Feet in one run agree within these pixels, and this fraction of their way below the horizon.</summary>
    private const float AgreementPx = 0.5f, AgreementFraction = 0.2f;

    private readonly CameraModel _camera = camera;
    private readonly FloorEdgeFinder _edges = new(floor);
    private readonly Appearance _look = look;
    private readonly float[] _feet = feet;

    /// <summary>
    /// Writes the feet that have the evidence needed. Returns a bit for each column that has more than that.
    /// </summary>
    /// <param name="upright">A bit for each column whose face reaches down from the horizon.</param>
    /// <param name="low">A bit for each that is not floor at the probed pixels below the horizon.</param>
    public int Range(byte[] frame, VisionPrior prior, int upright, int low, int probePx, int work, Evidence needed)
    {
        int wanted = (Bits.Count(upright) + Bits.Count(low)) * UsualWork,
            stride = work > 0 ? 1 + (wanted / work) : Columns;
        _edges.Begin(work);
        return RangeRuns(frame, upright, prior, stride, needed)
            | RangeLow(frame, low, (int)prior.HorizonRow, probePx, stride, needed);
    }

    /// <summary>
    /// Ranges both ends of each run and some columns between. A faint foot counts if its neighbour agrees.
    /// </summary>
    private int RangeRuns(byte[] frame, int columns, VisionPrior prior, int stride, Evidence needed)
    {
        float[] feet = _feet;
        float before = 0, nearPx = NearPx(_camera, prior);
        int sure = 0;
        for (int column = 0, last = -1; columns != 0 && _edges.HasWorkLeft; column++, columns >>= 1)
        {
            bool inRun = (columns & 1) != 0, isEnd = last < 0 || (columns & 2) == 0;
            if (!inRun) last = -1;
            if (!inRun || (!isEnd && column - last < stride)) continue;
            float horizon = prior.HorizonRow + (prior.HorizonSlope * ((column * ColumnPx) - CameraModel.MiddleColumn));
            int row = (int)(horizon + nearPx) - 1;
            float foot =
                IsLikeTarget(frame, column, row) ? 0 : _edges.FindFoot(frame, 2 * ColumnPx * column, row, (int)horizon);
            Evidence found = _edges.Grade(frame, 2 * ColumnPx * column, foot, (int)horizon, isEnd);
            if (found >= needed) feet[column] = foot;
            if (found > needed || found == Evidence.Outlined) sure |= 1 << column;

            bool agrees = last >= 0 && foot > 0
                && Scalar.Abs(foot - before) < AgreementPx + (AgreementFraction * (foot - horizon));
            bool besideSure = agrees && (((sure >> last) | (sure >> column)) & 1) != 0;
            if (besideSure) sure |= (2 << column) - (1 << last);
            if (besideSure || (agrees && needed != Evidence.Outlined && foot < FrameFormat.Height))
            {
                for (int between = last; between <= column; between++)
                    feet[between] = before + ((foot - before) * (between - last) / (column - last));
            }

            before = foot;
            last = column;
        }

        return sure;
    }

    private int RangeLow(byte[] frame, int columns, int horizonRow, int probePx, int stride, Evidence needed)
    {
        // Every second column was probed.
        float widthPxM = 2 * ColumnPx * Bits.Count(columns) * _camera.FloorPxM / _camera.FocalPx;
        int sure = 0, row = horizonRow + probePx;
        for (int column = 0, counted = 0; columns != 0 && _edges.HasWorkLeft; column++, columns >>= 1)
        {
            if ((columns & 1) == 0 || counted++ % stride != 0 || IsLikeTarget(frame, column, row)) continue;
            float foot = _edges.FindFoot(frame, 2 * ColumnPx * column, row, horizonRow);
            bool isNarrow = widthPxM < WidestLowM * (foot - horizonRow);
            Evidence found = _edges.Grade(frame, 2 * ColumnPx * column, foot, row - (probePx >> 1), isNarrow);
            if (found < needed || (!isNarrow && needed != Evidence.Faint)) continue;
            _feet[column] = foot;
            if (isNarrow && found > needed) sure |= 1 << column;
        }

        return sure;
    }

    /// <summary>The target must not block the way to itself, and the decoy map has its look-alikes.</summary>
    private bool IsLikeTarget(byte[] frame, int column, int row)
    {
        const int Alike = 190;
        int at = (row * FrameFormat.RowBytes) + (2 * ColumnPx * column);
        return _look.First.IsVivid
            && (_look.First.Likeness(frame, at) > Alike
                || (_look.HasSecond && _look.Second.Likeness(frame, at) > Alike));
    }
}
