using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Obstacles;

/// <summary>
/// Ranges the nearest obstacle in every fourth column, which catches a chair's leg at half a metre. A few pixels sort
/// the columns into far and perhaps near, and only some of the near ones are then followed down to the floor.
/// </summary>
internal sealed class ObstacleScanner
{
    public const int Columns = 2 * Measurements.Sectors, ColumnPx = Width / Columns;

    private const int ColumnBytes = 2 * ColumnPx;

    /// <summary>A face is sampled this far above the horizon, and further if that is uncertain.</summary>
    private const float StartAbovePx = 0.5f;

    /// <summary>Whatever is nearer than this covers the floor at this depth.</summary>
    public const float NearM = 0.9f;

    /// <summary>Two pairs of pixels are alike below this squared difference, which is four times the noise's.</summary>
    private const int AlikeSquared = 1200;

    /// <summary>A far foot is placed only between a face and a floor whose pairs differ this much in luma.</summary>
    private const int FarContrast = 60;

    /// <summary>Low and patterned obstacles are probed for at this depth.</summary>
    private const float ProbeM = 0.55f;

    private const int TaughtMemoryMs = ObstacleState.TaughtMemoryMs;

    /// <summary>The row at which each column meets the floor; 0 if that does not show.</summary>
    public readonly float[] Feet = new float[Columns];

    private readonly CameraModel _camera;
    private readonly FloorModel _floor = new();
    private readonly NearObstacleFinder _near;
    private readonly TaughtObstacleFinder _taught;
    private int _taughtColumns, _sureColumns, _sinceTaughtMs, _phase;
    private bool _scansFloor, _needsOutline;

    public ObstacleScanner(CameraModel camera, Appearance look)
    {
        _camera = camera;
        _near = new NearObstacleFinder(camera, _floor, look, Feet);
        _taught = new TaughtObstacleFinder();
    }

    public void Configure(int[] settings)
    {
        _taught.Configure(settings);

        // A target of unknown look is found again only slowly, so no swerve is worth the risk of losing it.
        _needsOutline = settings[Setting.TargetColours] == 0;
        _scansFloor = settings[Setting.UseFloorScan] != 0;
    }

    public void Reset()
    {
        _floor.Reset();
        _sinceTaughtMs = TaughtMemoryMs;
        _phase = 0;
        System.Array.Clear(Feet, 0, Columns);
    }

    /// <param name="work">How many comparisons the near columns may take; 0 finds only the taught colour.</param>
    public void Scan(byte[] frame, VisionPrior prior, int work)
    {
        _phase++;

        // Among obstacles of the taught colour, a chase loses more to false edges than it gains from true ones.
        bool scansFloor = _scansFloor && work > 0 && !(prior.Expected && _sinceTaughtMs < TaughtMemoryMs);
        if (scansFloor) _floor.Learn(frame, (int)prior.HorizonRow, Feet, prior.ElapsedMs);
        System.Array.Clear(Feet, 0, Columns);
        int startRow = (int)(prior.HorizonRow - StartAbovePx - (prior.HorizonSigmaPx / 2));
        _sureColumns = _taughtColumns = _taught.FindColumns(frame, startRow);
        if (_taughtColumns != 0) work -= _taught.Range(frame, _taughtColumns, startRow, prior, Feet);
        if (_taughtColumns != 0) _sinceTaughtMs = 0;
        else if (_sinceTaughtMs < TaughtMemoryMs) _sinceTaughtMs += prior.ElapsedMs;
        if (!scansFloor) return;

        int upright = SortColumns(frame, prior, startRow);
        int probePx = (int)(_camera.FloorPxM / ProbeM);
        int low = ProbeLow(frame, ~(upright | _taughtColumns), (int)prior.HorizonRow, probePx);

        // The way to a target in sight is known to be free, and a needless swerve would lose it. Elsewhere a false
        // obstacle costs little. Where the obstacles have the taught colour, an edge without it is more likely paint.
        Evidence needed = _sinceTaughtMs < TaughtMemoryMs || _needsOutline ? Evidence.Outlined
            : prior.Expected ? Evidence.Distinct
            : Evidence.Faint;
        if ((upright | low) != 0) _sureColumns |= _near.Range(frame, prior, upright, low, probePx, work, needed);
    }

    /// <summary>How far below the horizon the near floor lies, held inside the frame whatever the roll.</summary>
    public static float NearPx(CameraModel camera, VisionPrior prior)
    {
        const int MarginPx = 10;
        return Scalar.Min(camera.FloorPxM / NearM, Height - MarginPx - prior.HorizonRow);
    }

    /// <summary>Whether a column is beyond the frame, or shows something nearer than a foot in this row.</summary>
    public bool Hides(float column, float footRow) =>
        column is < 0 or >= Width || Feet[(int)column / ColumnPx] > footRow;

    /// <summary>
    /// Writes the nearer of each sector's two columns. The target is no obstacle, and the way to it is clear.
    /// </summary>
    /// <param name="targetReachPx">How far the target reaches to each side; 0 if it is not in view.</param>
    /// <param name="nearerRow">A foot below this row is that of something before the target.</param>
    public void Report(Measurements seen, VisionPrior prior, float targetColumn, float targetReachPx, float nearerRow)
    {
        // A foot nearer to the horizon than the first says only that the floor is clear for metres. What hides all of
        // the floor is taken to be at the second fraction of the nearest floor in view.
        const float LeastFootPx = 1.5f, TooNearFraction = 0.8f, Clear = 1;
        float[] feet = Feet;
        int first = (int)((targetColumn - targetReachPx) / ColumnPx);
        int last = (int)((targetColumn + targetReachPx) / ColumnPx);
        for (int index = first < 0 ? 0 : first; targetReachPx > 0 && index <= last && index < Columns; index++)
        {
            if (feet[index] < nearerRow && ((_taughtColumns >> index) & 1) == 0) feet[index] = Clear;
        }

        float stepsPx = _camera.FloorPxM * Measurements.StepsPerMetre, slope = prior.HorizonSlope;
        float leftHorizon = prior.HorizonRow - (slope * CameraModel.MiddleColumn);
        int nearest = byte.MaxValue;
        for (int sector = 0, index = 0; index < Columns; sector++, index = 2 * sector)
        {
            bool bothKnown = feet[index] > 0 && feet[index + 1] > 0;
            if (feet[index + 1] > feet[index]) index++;
            int column = (index * ColumnPx) + (ColumnPx / 2);
            float below = feet[index] - leftHorizon - (slope * column);
            if (bothKnown || below >= LeastFootPx) seen.ObstacleColumns[sector] = column;
            if (below < LeastFootPx) continue;
            int depth = 1 + (int)(stepsPx / below * (feet[index] < Height ? 1 : TooNearFraction));
            seen.ObstacleDepths[sector] = depth <= byte.MaxValue ? depth : 0;
            seen.SureSectors |= ((_sureColumns >> index) & 1) << sector;
            if (depth >= nearest || ((_taughtColumns >> index) & 1) != 0) continue;
            seen.UnknownObstacleColumn = column;
            seen.UnknownObstacleDepth = nearest = depth;
        }

        seen.TaughtObstaclePercent = ((Bits.Count(_taughtColumns) * 100) + Columns - 1) / Columns;
    }

    /// <summary>
    /// Places the far feet, and returns a bit for each column that keeps one colour down to the near floor.
    /// </summary>
    private int SortColumns(byte[] frame, VisionPrior prior, int startRow)
    {
        const float Clear = 1;
        float[] feet = Feet;
        float step = prior.HorizonSlope * ColumnPx;
        float nearRow = prior.HorizonRow + NearPx(_camera, prior) - (step * Columns / 2);

        // Where the obstacles have the taught colour, it ranges the far ones much better.
        int upright = 0, taught = _taughtColumns, off;
        int farParity = _sinceTaughtMs < TaughtMemoryMs || _needsOutline ? -1 : 0;
        int down = ((int)(nearRow + (step * Columns / 2)) - startRow) * RowBytes;
        for (int column = 0, at = 4 * (_phase & 1); column < Columns; column++, at += ColumnBytes)
        {
            int row = (int)(nearRow += step), low = (row * RowBytes) + at, top = low - down;
            int contrast = frame[top] + frame[top + 2] - frame[low] - frame[low + 2];
            if (((taught >> column) & 1) != 0) continue;
            if ((contrast * contrast) + ((off = frame[top + 1] - frame[low + 1]) * off * 2)
                + ((off = frame[top + 3] - frame[low + 3]) * off * 2) < AlikeSquared)
            {
                upright |= 1 << column;
            }
            else if ((column & 1) == farParity && contrast is > FarContrast or < -FarContrast)
            {
                // The four rows above the near floor, added up, say how many of them the face covers.
                off = frame[low - RowBytes] + frame[low - (2 * RowBytes)]
                    + frame[low - (3 * RowBytes)] + frame[low - (4 * RowBytes)];
                float covered = (float)(2 * (off - (2 * (frame[low] + frame[low + 2])))) / contrast;
                feet[column] = covered is > 0 and < 4 ? row - 4 + covered : Clear;
            }
            else
            {
                feet[column] = Clear;
            }
        }

        return upright;
    }

    /// <summary>
    /// A bit for each of half the columns that is not floor at the probed depth, nor at twice or half that.
    /// </summary>
    private int ProbeLow(byte[] frame, int columns, int horizonRow, int probePx)
    {
        int low = 0, up = (probePx >> 1) * RowBytes;
        if (horizonRow + (2 * probePx) >= Height - 1) return 0;
        for (int column = _phase & 1, at = ((horizonRow + probePx) * RowBytes) + (column * ColumnBytes);
            column < Columns;
            column += 2, at += 2 * ColumnBytes)
        {
            if (((columns >> column) & 1) != 0 && !_floor.Matches(frame, at)
                && (!_floor.Matches(frame, at - up) || !_floor.Matches(frame, at + (2 * up)))) low |= 1 << column;
        }

        return low;
    }
}
