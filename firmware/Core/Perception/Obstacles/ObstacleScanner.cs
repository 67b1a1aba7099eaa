using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>Ranges the nearest obstacle in every fourth column, close enough to catch a chair's leg at half a metre.</summary>
internal sealed class ObstacleScanner
{
    private const int Columns = 2 * Measurements.Sectors, ColumnPx = Width / Columns;

    /// <summary>The walk starts this far above the horizon, and further if that is uncertain.</summary>
    private const float StartAbovePx = 1;

    /// <summary>A foot nearer to the horizon than this says only that the floor is clear for metres.</summary>
    private const float LeastFootPx = 1.5f;

    /// <summary>The depth of something that hides all of the floor, as a fraction of the nearest floor in view.</summary>
    private const float TooNearFraction = 0.8f;

    /// <summary>Low obstacles are probed for at these two depths in turn, and are no wider than the third.</summary>
    private const float NearProbeM = 0.35f, FarProbeM = 0.6f, WidestLowM = 0.33f;

    /// <summary>Beyond this depth a foot must be both distinct and agreed with; nearer, one of the two is enough.</summary>
    private const float DistinctWithinM = 0.9f;

    /// <summary>Neighbouring feet agree within these pixels, and this fraction of their way below the horizon.</summary>
    private const float AgreementPx = 0.4f, AgreementFraction = 0.12f;

    /// <summary>Stands for a foot that is too far off and too faint to place.</summary>
    private const float ClearRow = 1;

    private readonly CameraModel _camera;
    private readonly FloorModel _floor = new();
    private readonly FloorEdgeFinder _edges;
    private readonly TaughtObstacleFinder _taught;

    /// <summary>The row at which each column meets the floor, or 0 if that does not show.</summary>
    private readonly float[] _feet = new float[Columns];

    /// <summary>One bit for each column that has the taught colour.</summary>
    private int _taughtColumns;

    private bool _scansFloor, _probesNear;

    public ObstacleScanner(CameraModel camera)
    {
        _camera = camera;
        _edges = new FloorEdgeFinder(_floor);
        _taught = new TaughtObstacleFinder(camera);
    }

    public void Configure(int[] settings)
    {
        _taught.Configure(settings);
        _scansFloor = settings[Setting.UseFloorScan] != 0;
    }

    public void Reset()
    {
        _floor.Reset();
        _probesNear = false;
        System.Array.Clear(_feet, 0, Columns);
    }

    public void Scan(byte[] frame, VisionPrior prior)
    {
        float[] feet = _feet;
        float step = prior.HorizonSlope * ColumnPx, above = StartAbovePx + prior.HorizonSigmaPx;
        float horizon = prior.HorizonRow - (step * 0.5f * (Columns - 1));
        _floor.Learn(frame, (int)prior.HorizonRow, feet, prior.ElapsedMs);
        int distinct = _taughtColumns = 0, low = 0;
        _probesNear = !_probesNear;
        int probePx = (int)(_camera.FloorPxM / (_probesNear ? NearProbeM : FarProbeM));
        for (int column = 0, at = 0; column < Columns; column++, at += 2 * ColumnPx, horizon += step)
        {
            int start = (int)(horizon - above);
            if (_taught.HasColour(frame, (start * RowBytes) + at))
            {
                feet[column] = _taught.FootOf(frame, at, start, horizon);
                _taughtColumns |= 1 << column;
                continue;
            }

            feet[column] = _scansFloor ? _edges.FootOf(frame, at, start, (int)horizon) : 0;
            if (_edges.IsDistinct) distinct |= 1 << column;
            if (_scansFloor && feet[column] < horizon + (probePx >> 1) && FindLow(frame, column, (int)horizon, probePx))
                low |= 1 << column;
        }

        if (low != 0) DropRugs(low, prior.HorizonRow);
        DropUnsupported(distinct | _taughtColumns, prior.HorizonRow);
    }

    /// <summary>Looks for something lower than the lens: not floor at the probed depth, nor at twice that.</summary>
    private bool FindLow(byte[] frame, int column, int horizonRow, int probePx)
    {
        int at = 2 * ColumnPx * column, row = horizonRow + probePx;
        if (row >= Height || _floor.Matches(frame, (row * RowBytes) + at)) return false;
        if (_floor.Matches(frame, ((horizonRow + (probePx >> 1)) * RowBytes) + at)) return false;
        float foot = _edges.FootOf(frame, at, row, horizonRow);
        if (foot > 0) _feet[column] = foot;
        return foot > 0;
    }

    /// <summary>A rug looks like a low obstacle in any one column, but it is wider.</summary>
    private void DropRugs(int low, float horizonRow)
    {
        for (int first = 0, end; first < Columns; first = end + 1)
        {
            for (end = first; ((low >> end) & 1) != 0;) end++;
            float widthM = (end - first) * ColumnPx * _camera.FloorPxM / _camera.FocalPx;
            if (end > first && widthM > WidestLowM * (_feet[(first + end) >> 1] - horizonRow))
                System.Array.Clear(_feet, first, end - first);
        }
    }

    /// <summary>A faint foot, and any far one, counts only as one of three neighbours that agree.</summary>
    private void DropUnsupported(int distinct, float horizonRow)
    {
        float[] feet = _feet;
        float nearRow = horizonRow + (_camera.FloorPxM / DistinctWithinM);
        int agrees = 0;
        for (int column = 1; column < Columns; column++)
        {
            float slackPx = AgreementPx + (AgreementFraction * (feet[column] - horizonRow));
            float off = feet[column] - feet[column - 1];
            if (off < slackPx && off > -slackPx) agrees |= 1 << column;
        }

        agrees &= agrees >> 1;
        agrees |= (agrees >> 1) | (agrees << 1) | _taughtColumns;
        for (int column = 0; column < Columns; column++)
        {
            bool isNear = feet[column] > nearRow, isDistinct = ((distinct >> column) & 1) != 0;
            bool supported = ((agrees >> column) & 1) != 0 ? isNear || isDistinct : isNear && isDistinct;
            if (!supported && feet[column] > 0) feet[column] = isNear ? 0 : ClearRow;
        }
    }

    /// <summary>Whether a column is beyond the frame, or shows something nearer than a foot in this row.</summary>
    public bool Hides(float column, float footRow) => column is < 0 or >= Width || _feet[(int)column / ColumnPx] > footRow;

    /// <summary>Writes the nearer of each sector's two columns. The target is no obstacle, and the way to it is clear.</summary>
    /// <param name="targetReachPx">How far the target reaches to each side of its column; 0 if it is not in view.</param>
    public void Report(Measurements seen, VisionPrior prior, float targetColumn, float targetReachPx)
    {
        float[] feet = _feet;
        int taught = 0;
        bool leftKnown = false;
        for (int index = 0, column = ColumnPx / 2; index < Columns; index++, column += ColumnPx)
        {
            int sector = index >> 1, hasColour = (_taughtColumns >> index) & 1;
            taught += hasColour;
            bool onTarget = column - targetColumn < targetReachPx && targetColumn - column < targetReachPx;
            bool known = onTarget || feet[index] > 0;
            if ((index & 1) != 0 && known && leftKnown && seen.ObstacleColumns[sector] == 0) seen.ObstacleColumns[sector] = column;
            leftKnown = known;
            float below = feet[index] - prior.HorizonRow - (prior.HorizonSlope * (column - CameraModel.MiddleColumn));
            if (below < LeastFootPx || onTarget) continue;

            float depthM = _camera.FloorPxM / below * (feet[index] < Height ? 1 : TooNearFraction);
            int depth = 1 + (int)(depthM * Measurements.StepsPerMetre), other = seen.ObstacleDepths[sector];
            if (depth > byte.MaxValue || (other != 0 && other < depth)) continue;
            seen.ObstacleColumns[sector] = column;
            seen.ObstacleDepths[sector] = depth;
            if (hasColour != 0 || (seen.UnknownObstacleDepth != 0 && seen.UnknownObstacleDepth < depth)) continue;
            seen.UnknownObstacleColumn = column;
            seen.UnknownObstacleDepth = depth;
        }

        seen.TaughtObstaclePercent = ((taught * 100) + Columns - 1) / Columns;
    }
}
