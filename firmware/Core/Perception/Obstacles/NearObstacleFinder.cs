using BioTrack.Core.Common;
using static BioTrack.Core.Perception.Obstacles.ObstacleScanner;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>Finds the feet of the columns that may hold something near, as far as the tick can afford.</summary>
internal sealed class NearObstacleFinder(CameraModel camera, FloorModel floor, float[] feet)
{
    /// <summary>About how many comparisons one column takes.</summary>
    private const int UsualWork = 7;

    /// <summary>A rug looks like a low obstacle in any one column, but it is wider than this.</summary>
    private const float WidestLowM = 0.3f;

    /// <summary>Feet in one run agree within these pixels, and this fraction of their way below the horizon.</summary>
    private const float AgreementPx = 0.5f, AgreementFraction = 0.2f;

    private readonly CameraModel _camera = camera;
    private readonly FloorEdgeFinder _edges = new(floor);
    private readonly float[] _feet = feet;

    /// <param name="upright">A bit for each column whose face reaches down from the horizon.</param>
    /// <param name="low">A bit for each that is not floor at the probed pixels below the horizon.</param>
    public void Range(byte[] frame, VisionPrior prior, int upright, int low, int probePx, int work, Evidence needed)
    {
        int wanted = (Bits.Count(upright) + Bits.Count(low)) * UsualWork, stride = work > 0 ? 1 + (wanted / work) : Columns;
        int horizonRow = (int)prior.HorizonRow;
        _edges.Begin(work);
        if (upright != 0) RangeRuns(frame, upright, prior, stride, needed);

        // Every second column was probed.
        float widthPxM = 2 * ColumnPx * Bits.Count(low) * _camera.FloorPxM / _camera.FocalPx;
        for (int column = 0, skipped = 0; low != 0 && _edges.HasWorkLeft; column++, low >>= 1)
        {
            if ((low & 1) == 0 || skipped++ % stride != 0) continue;
            float foot = _edges.FootOf(frame, 2 * ColumnPx * column, horizonRow + probePx, horizonRow);
            bool isNarrow = widthPxM < WidestLowM * (foot - horizonRow);
            if (foot > 0 && (needed == Evidence.Faint || (isNarrow && _edges.Shows(needed, frame, 2 * ColumnPx * column, foot, horizonRow + (probePx >> 1))))) _feet[column] = foot;
        }
    }

    /// <summary>Ranges both ends of each run and some columns between. A faint foot counts if its neighbour agrees.</summary>
    private void RangeRuns(byte[] frame, int columns, VisionPrior prior, int stride, Evidence needed)
    {
        float[] feet = _feet;
        float before = 0;
        for (int column = 0, last = -1; columns != 0 && _edges.HasWorkLeft; column++, columns >>= 1)
        {
            if ((columns & 1) == 0) last = -1;
            if ((columns & 1) == 0 || (last >= 0 && column - last < stride && (columns & 2) != 0)) continue;
            float horizon = prior.HorizonRow + (prior.HorizonSlope * ((column * ColumnPx) - CameraModel.MiddleColumn));
            float foot = _edges.FootOf(frame, 2 * ColumnPx * column, (int)(horizon + (_camera.FloorPxM / NearM)) - 1, (int)horizon);
            if (foot > 0 && _edges.Shows(needed, frame, 2 * ColumnPx * column, foot, (int)horizon)) feet[column] = foot;
            if (last >= 0 && (needed != Evidence.Outlined || feet[last] > 0 || feet[column] > 0) && foot > 0 && Scalar.Abs(foot - before) < AgreementPx + (AgreementFraction * (foot - horizon)))
            {
                for (int between = last; between <= column; between++) feet[between] = before + ((foot - before) * (between - last) / (column - last));
            }

            before = foot;
            last = column;
        }
    }
}
