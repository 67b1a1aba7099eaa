using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;

namespace BioTrack.Core.Estimation.Map;

/// <summary>
/// Points on the obstacles round the robot. The camera is narrow, so an obstacle has left the view by the time the
/// robot passes it. What is in view is replaced by each scan. The rest is kept by odometry, until that has drifted.
/// </summary>
internal sealed class ObstacleMap(CameraModel camera, CameraPose pose, ObstacleState state)
{
    private const int KeepMs = 6000;

    /// <summary>A point that a scan looks right through has this long left, which bridges one missed edge.</summary>
    private const int MissedMs = 150;

    /// <summary>
    /// A point has this long left where a scan sees no edge at all, as with a carton on a wooden floor.
    /// </summary>
    private const int UnconfirmedMs = 1200;

    /// <summary>This near, a foot may be out of the frame, so no scan disproves a point.</summary>
    private const float KeptWithinM = 0.15f;

    /// <summary>An assumed point is kept for as long as rounding its corner takes.</summary>
    private const int AssumedMs = 3000;

    /// <summary>
    /// A side is assumed only behind a face this near. Within the second, every other sector is enough.
    /// </summary>
    private const float AssumedWithinM = 0.65f, DenseWithinM = 0.3f;

    /// <summary>
    /// A degree of pitch changes a range by a third at 1 m, so nothing further off is put on the map.
    /// </summary>
    private const float TrustedM = 0.9f;

    /// <summary>While the map is crowded, its radius shrinks by this factor a tick, down to the second.</summary>
    private const float Shrink = 0.85f, LeastRadiusM = 0.35f;

    /// <summary>A scan that reaches this far beyond a point has looked through it.</summary>
    private const float BeyondM = 0.15f;

    /// <summary>Two scans agree within this fraction of the depth for each metre of it.</summary>
    private const float RangeSlack = 0.25f;

    /// <summary>Nearer to the lens than this, the floor is out of view.</summary>
    private const float BlindM = 0.06f;

    /// <summary>Points nearer together than this say nothing more.</summary>
    private const float SpacingM = 0.05f;

    /// <summary>
    /// The grid that thins the points: its cells to a metre, its rows, and a shift that keeps indices positive.
    /// </summary>
    private const int CellsPerM = 18, GridCells = 16, Origin = 4096;

    /// <summary>
    /// A neighbouring sector this much deeper makes an outline. What has one is taken to be this thick.
    /// </summary>
    private const float OutlineM = 0.3f, ThicknessM = 0.2f;

    /// <summary>A decoy's corners reach this many times as far as its mean radius.</summary>
    private const float DecoyRadiusFactor = 1.5f;

    /// <summary>What stalled the wheels lies this far from the axle, and to each side.</summary>
    private const float BumperM = 0.1f, BumperHalfWidthM = 0.06f;

    /// <summary>
    /// Among obstacles of the taught colour, a point without it is likely paint, and is kept briefly.
    /// </summary>
    private const int TransientMs = 700;

    /// <summary>The nearest obstacle of unknown colour is taken to reach this far to each side.</summary>
    private const int UnknownReachPx = 20;

    /// <summary>A point this near to the target in sight is the target.</summary>
    private const float OnTargetM = 0.07f;

    private readonly CameraModel _camera = camera;
    private readonly CameraPose _pose = pose;
    private readonly ObstacleState _state = state;

    /// <summary>
    /// The time that each point has left. It is negative for one that was felt, which no view disproves.
    /// </summary>
    private readonly short[] _leftMs = new short[ObstacleState.Capacity];

    private readonly float[] _previousX = new float[Measurements.Sectors], _previousY = new float[Measurements.Sectors];
    private readonly int[] _occupied = new int[GridCells];
    private float _radiusM;
    private int _sinceTaughtMs;

    /// <summary>One bit for each sector in which the last scan saw either an obstacle or clear floor.</summary>
    private int _rangedSectors;

    public void Clear()
    {
        _state.Count = _state.Confirmed = 0;
        _radiusM = TrustedM;
        _sinceTaughtMs = ObstacleState.TaughtMemoryMs;
        _state.TaughtAbout = false;
        for (int sector = 0; sector < Measurements.Sectors; sector++)
            _state.SectorDepthM[sector] = _state.SectorX[sector] = _state.SectorY[sector] = ObstacleState.ClearM;
    }

    public void Update(Measurements seen, int elapsedMs, DecoyMap decoys, TargetState target)
    {
        ObstacleState state = _state;
        _rangedSectors = 0;
        for (int sector = 0; sector < Measurements.Sectors; sector++)
        {
            if (seen.ObstacleColumns[sector] != 0) _rangedSectors |= 1 << sector;
        }

        state.Scanned = _rangedSectors != 0;
        state.TaughtInView = seen.TaughtObstaclePercent != 0;
        if (state.TaughtInView) _sinceTaughtMs = 0;
        else if (state.TaughtAbout) _sinceTaughtMs += elapsedMs;
        state.TaughtAbout = _sinceTaughtMs < ObstacleState.TaughtMemoryMs;
        if (state.Scanned)
        {
            System.Array.Copy(state.SectorX, _previousX, Measurements.Sectors);
            System.Array.Copy(state.SectorY, _previousY, Measurements.Sectors);
            PlaceSectors(seen);
        }

        int confirmed = !state.Scanned ? 0 : seen.SureSectors | ConfirmSectors();
        Forget(elapsedMs, confirmed, target);
        bool crowded = state.Count > ObstacleState.Capacity - Measurements.Sectors;
        _radiusM = crowded ? Scalar.Max(_radiusM * Shrink, LeastRadiusM) : Scalar.Min(_radiusM / Shrink, TrustedM);
        if (confirmed != 0) AddSectors(confirmed, seen);
        for (int place = 0; place < decoys.Count; place++)
        {
            if (decoys.IsSolid(place)) AddDecoy(decoys.X(place), decoys.Y(place));
        }

        state.Confirmed = state.Count;
        if (state.Scanned) AddSectors(~confirmed, seen);
    }

    /// <summary>Adds what has stalled the wheels, since the camera did not see it.</summary>
    /// <param name="way">1 if it is ahead, -1 if behind.</param>
    public void AddContact(RobotState robot, int way)
    {
        _state.Count = _state.Confirmed;
        float x = robot.X + (way * BumperM * robot.Cos), y = robot.Y + (way * BumperM * robot.Sin);
        Add(x - (BumperHalfWidthM * robot.Sin), y + (BumperHalfWidthM * robot.Cos), -KeepMs);
        Add(x + (BumperHalfWidthM * robot.Sin), y - (BumperHalfWidthM * robot.Cos), -KeepMs);
        _state.Confirmed = _state.Count;
    }

    private void PlaceSectors(Measurements seen)
    {
        ObstacleState state = _state;
        CameraPose pose = _pose;
        float cos = pose.Cos, sin = pose.Sin, perPx = 1 / _camera.FocalPx;
        for (int sector = 0; sector < Measurements.Sectors; sector++)
        {
            int steps = seen.ObstacleDepths[sector];
            int column = steps == 0
                ? (sector * Measurements.SectorPx) + (Measurements.SectorPx / 2)
                : seen.ObstacleColumns[sector];
            float depthM = state.SectorDepthM[sector] =
                steps == 0 ? ObstacleState.ClearM : (steps - 0.5f) * (1f / Measurements.StepsPerMetre);
            float leftM = depthM * (CameraModel.MiddleColumn - column) * perPx;
            state.SectorX[sector] = pose.X + (depthM * cos) - (leftM * sin);
            state.SectorY[sector] = pose.Y + (depthM * sin) + (leftM * cos);
        }
    }

    /// <summary>
    /// One bit for each near sector whose point the scan before also found. A pattern on the floor seldom repeats.
    /// </summary>
    private int ConfirmSectors()
    {
        float[] depths = _state.SectorDepthM;
        float cos = _pose.Cos, sin = _pose.Sin, sectorsPerSlope = _camera.FocalPx / Measurements.SectorPx;
        int confirmed = 0;
        for (int before = 0; before < Measurements.Sectors; before++)
        {
            float x = _previousX[before] - _pose.X, y = _previousY[before] - _pose.Y, aheadM = (x * cos) + (y * sin);
            if (aheadM is < BlindM or > TrustedM + BeyondM) continue;
            float place = (Measurements.Sectors / 2) - (sectorsPerSlope * ((y * cos) - (x * sin)) / aheadM);
            float slackM = SpacingM + (RangeSlack * aheadM * aheadM);
            if (place is < -1 or > Measurements.Sectors + 1) continue;
            int first = place < 1 ? 0 : (int)place - 1;
            for (int sector = first; sector <= place + 1 && sector < Measurements.Sectors; sector++)
            {
                if (depths[sector] - aheadM < slackM && aheadM - depths[sector] < slackM) confirmed |= 1 << sector;
            }
        }

        return confirmed;
    }

    /// <summary>Drops the points that are old, far, or in view of the new scan.</summary>
    private void Forget(int elapsedMs, int confirmed, TargetState target)
    {
        ObstacleState state = _state;
        float[] xs = state.X, ys = state.Y;
        short[] left = _leftMs;
        float cos = _pose.Cos, sin = _pose.Sin, fromX = _pose.X, fromY = _pose.Y, radiusSquared = _radiusM * _radiusM;
        float sectorsPerSlope = _camera.FocalPx / Measurements.SectorPx;
        float blindM = state.Scanned ? BlindM : float.MaxValue;
        int[] occupied = _occupied;
        System.Array.Clear(occupied, 0, GridCells);
        float targetX = target.X - fromX, targetY = target.Y - fromY;
        float targetLeft = targetX - OnTargetM, targetRight = target.Seen ? targetX + OnTargetM : targetLeft;
        int kept = 0;
        for (int point = 0, count = state.Confirmed; point < count; point++)
        {
            float mapX = xs[point], mapY = ys[point], x = mapX - fromX, y = mapY - fromY;
            float aheadM = (x * cos) + (y * sin);
            int leftMs = left[point];
            if ((leftMs < 0 ? -leftMs : leftMs) <= elapsedMs || (x * x) + (y * y) > radiusSquared) continue;
            if (x < targetRight && x > targetLeft && leftMs > 0 && y - targetY is < OnTargetM and > -OnTargetM)
                continue;
            if (leftMs > 0 && aheadM > blindM)
            {
                float sector = (Measurements.Sectors / 2) - (sectorsPerSlope * ((y * cos) - (x * sin)) / aheadM);
                if (sector is > 0 and < Measurements.Sectors)
                    leftMs = LeftAfterScan((int)sector, aheadM, leftMs - elapsedMs, confirmed) + elapsedMs;
                if (leftMs <= elapsedMs) continue;
            }

            // One point a cell is enough. The grid wraps round, far enough off to matter little.
            int row = (int)((mapY * CellsPerM) + Origin) & (GridCells - 1);
            int bit = 1 << ((int)((mapX * CellsPerM) + Origin) & 31);
            if ((occupied[row] & bit) != 0) continue;
            occupied[row] |= bit;

            xs[kept] = mapX;
            ys[kept] = mapY;
            left[kept++] = (short)(leftMs < 0 ? leftMs + elapsedMs : leftMs - elapsedMs);
        }

        state.Count = kept;
    }

    /// <summary>
    /// The time left to a point in view: none if the scan has replaced it, and little if it has looked through it.
    /// </summary>
    private int LeftAfterScan(int sector, float aheadM, int leftMs, int confirmed)
    {
        float[] depths = _state.SectorDepthM;
        float beyondM = aheadM + BeyondM;
        if (depths[sector] < beyondM && ((confirmed >> sector) & 1) != 0)
        {
            if (depths[sector] > aheadM - BeyondM || aheadM > AssumedWithinM) return 0;
            return leftMs < AssumedMs ? leftMs : AssumedMs;
        }

        // A corner falls between two sectors, and at the frame's edge it is about to be needed most.
        if (sector is 0 or Measurements.Sectors - 1) return leftMs;
        bool clear = ((_rangedSectors >> sector) & 1) != 0
            && depths[sector] > beyondM && depths[sector - 1] > beyondM && depths[sector + 1] > beyondM;
        int mostMs = clear ? MissedMs : aheadM < KeptWithinM ? leftMs : UnconfirmedMs;
        return leftMs < mostMs ? leftMs : mostMs;
    }

    private void AddSectors(int sectors, Measurements seen)
    {
        ObstacleState state = _state;
        float[] depths = state.SectorDepthM;
        int first = -1;
        for (int sector = 0, last = Measurements.Sectors - 1; sector <= last; sector++)
        {
            float depthM = depths[sector];
            if (depthM > TrustedM || ((sectors >> sector) & 1) == 0)
            {
                first = -1;
                continue;
            }

            if (first < 0) first = sector;
            bool ends = sector == last || Scalar.Abs(depths[sector + 1] - depthM) > OutlineM
                || ((sectors >> (sector + 1)) & 1) == 0;
            bool transient = state.TaughtAbout && IsUnknown(seen, sector);
            if (ends || sector == first || depthM > DenseWithinM || (sector & 1) == 0)
                Add(state.SectorX[sector], state.SectorY[sector], transient ? TransientMs : KeepMs);
            if (ends && transient) first = -1;
            if (!ends || transient) continue;
            if (first > 0 && depths[first - 1] > depths[first] + OutlineM)
                AssumeSide(first, sector < first + 2 ? sector : first + 2);
            if (sector < last && depths[sector + 1] > depthM + OutlineM)
                AssumeSide(sector, first > sector - 2 ? first : sector - 2);
            first = -1;
        }
    }

    private static bool IsUnknown(Measurements seen, int sector) => seen.UnknownObstacleDepth != 0
        && (seen.TaughtObstaclePercent == 0
            || seen.ObstacleColumns[sector] - seen.UnknownObstacleColumn is < UnknownReachPx and > -UnknownReachPx);

    /// <summary>
    /// Adds the unseen side behind an outline, square to the face. The robot would otherwise cut into it.
    /// </summary>
    private void AssumeSide(int end, int inner)
    {
        ObstacleState state = _state;
        if (state.SectorDepthM[end] > AssumedWithinM) return;
        float x = state.SectorX[end], y = state.SectorY[end];
        float backX = state.SectorY[inner] - y, backY = x - state.SectorX[inner], faceM = Scalar.Length(backX, backY);
        if (faceM < SpacingM / 2) return;
        float scale = ((backX * (x - _pose.X)) + (backY * (y - _pose.Y)) < 0 ? -ThicknessM : ThicknessM) / faceM;
        Add(x + (0.5f * scale * backX), y + (0.5f * scale * backY), AssumedMs);
        Add(x + (scale * backX), y + (scale * backY), AssumedMs);
    }

    /// <summary>
    /// Its two sides and its front, for this tick only. A toy is too low and too patterned for the scan to be sure of.
    /// </summary>
    private void AddDecoy(float x, float y)
    {
        float towardX = x - _pose.X, towardY = y - _pose.Y, distanceM = Scalar.Length(towardX, towardY);
        if (distanceM is > TrustedM or < BlindM) return;
        float scale = DecoyRadiusFactor * _camera.TargetRadiusM / distanceM;
        towardX *= scale;
        towardY *= scale;
        Add(x - towardY, y + towardX, 1);
        Add(x + towardY, y - towardX, 1);
        Add(x - towardX, y - towardY, 1);
    }

    private void Add(float x, float y, int leftMs)
    {
        ObstacleState state = _state;
        if (state.Count == ObstacleState.Capacity) return;
        state.X[state.Count] = x;
        state.Y[state.Count] = y;
        _leftMs[state.Count++] = (short)leftMs;
    }
}
