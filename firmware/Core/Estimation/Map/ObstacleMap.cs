using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;

namespace BioTrack.Core.Estimation.Map;

/// <summary>
/// The obstacles round the robot. The camera is narrow, so a box has left the view by the time the robot passes it.
/// What is out of view is kept by odometry, and forgotten before that has drifted far.
/// </summary>
internal sealed class ObstacleMap
{
    public const int Capacity = 8;

    private const int KeepMs = 5000, StrangerKeepMs = 800;
    private const int SectorPx = FrameFormat.Width / Measurements.Sectors;

    /// <summary>Assumed of any stranger: its face to its middle, half the room it gets, and a tick's move.</summary>
    private const float StrangerM = 0.04f, BerthM = 0.08f, SameStrangerM = 0.12f;

    /// <summary>After this many boxes in one tick, only those near enough to be pressing are fitted.</summary>
    private const int UsualFits = 2;

    private const float PressingM = 1.2f;

    /// <summary>Neighbouring sectors that differ more than this in depth show different boxes.</summary>
    private const float SameRunM = 0.4f;

    /// <summary>What is seen this near to a known box is part of it.</summary>
    private const float SameBoxM = 0.3f;

    /// <summary>On average, an outline lies this far beyond the last column that showed its box.</summary>
    private const int OutlinePx = 2;

    public readonly Obstacle[] Obstacles = new Obstacle[Capacity];

    private readonly CameraModel _camera;
    private readonly CameraPose _view;
    private readonly float[] _xs = new float[Measurements.Sectors], _ys = new float[Measurements.Sectors];
    private int _fits;
    private bool _leftEnd;
    private float _strangerX, _strangerY;

    public ObstacleMap(CameraModel camera, CameraPose view)
    {
        _camera = camera;
        _view = view;
        for (int slot = 0; slot < Capacity; slot++) Obstacles[slot] = new Obstacle();
    }

    public void Clear()
    {
        foreach (Obstacle obstacle in Obstacles) obstacle.InUse = false;
        _strangerX = _strangerY = 0;
        _leftEnd = false;
    }

    public void Update(Measurements seen, int elapsedMs)
    {
        if (seen.ObstacleShare != 0) FitRuns(seen);
        foreach (Obstacle obstacle in Obstacles)
        {
            if (!obstacle.InUse) continue;
            bool missed = obstacle.UnseenMs > 0 && obstacle.IsBox && ShowsClear(seen, obstacle);
            obstacle.UnseenMs += missed ? KeepMs / 3 : elapsedMs;
            obstacle.InUse = obstacle.UnseenMs < KeepMs;
        }
    }

    /// <summary>Adds or moves an obstacle that is not a box. Its first axis is the robot's heading.</summary>
    public Obstacle Place(float x, float y, float halfAlongM, float halfAcrossM)
    {
        Obstacle obstacle = JoinNear(x, y, false, SameStrangerM) ?? SpareSlot();
        obstacle.Start(x, y, _view.Cos, _view.Sin, false);
        obstacle.HalfAlongM = halfAlongM;
        obstacle.HalfAcrossM = halfAcrossM;
        return obstacle;
    }

    /// <summary>Adds what has twice stood in the way. It may well move on, so it is soon forgotten.</summary>
    public void PlaceStranger(Measurements seen)
    {
        float depthM = (float)seen.StrangerDepth / Measurements.StepsPerMetre;
        SetPoint(0, seen.StrangerColumn, depthM + StrangerM);
        float x = _xs[0], y = _ys[0], offX = x - _strangerX, offY = y - _strangerY;
        _strangerX = x;
        _strangerY = y;
        if ((offX * offX) + (offY * offY) > SameStrangerM * SameStrangerM) return;
        Place(x, y, BerthM, BerthM).UnseenMs = KeepMs - StrangerKeepMs;
    }

    /// <summary>Drops whatever covers a place where the robot is, since nothing can be there.</summary>
    public void ForgetAt(float x, float y)
    {
        foreach (Obstacle obstacle in Obstacles)
        {
            if (obstacle.InUse && obstacle.DistanceTo(x, y) == 0) obstacle.InUse = false;
        }
    }

    /// <summary>Walks the ranged sectors from the left, and fits a box to each unbroken run.</summary>
    private void FitRuns(Measurements seen)
    {
        int count = 0, lastColumn = 0;
        float lastDepthM = -1;
        bool outlined = false;
        _fits = 0;
        for (int sector = 0; sector < Measurements.Sectors; sector++)
        {
            int column = seen.BoxColumns[sector];
            if (column == 0) continue;
            float depthM = (float)seen.BoxRanges[sector] / Measurements.StepsPerMetre;
            if (count != 0 && (depthM == 0 || depthM - lastDepthM is > SameRunM or < -SameRunM))
            {
                bool ends = depthM == 0 || depthM > lastDepthM;
                if (ends && count > 1) SetPoint(count - 1, lastColumn + OutlinePx, lastDepthM);
                Fit(count, outlined && ends);
                count = 0;
            }

            if (count == 0) outlined = lastDepthM == 0 || lastDepthM > depthM;
            if (depthM != 0) SetPoint(count, count++ == 0 && outlined ? column - OutlinePx : column, depthM);
            lastDepthM = depthM;
            lastColumn = column;
        }

        if (count != 0) Fit(count, false);
    }

    private void SetPoint(int point, int column, float depthM)
    {
        CameraPose view = _view;
        float leftM = depthM * (CameraModel.Middle - 1 - column) / _camera.FocalPx;
        _xs[point] = view.X + (depthM * view.Cos) - (leftM * view.Sin);
        _ys[point] = view.Y + (depthM * view.Sin) + (leftM * view.Cos);
    }

    private void Fit(int count, bool whole)
    {
        float x = _xs[count >> 1], y = _ys[count >> 1], offX = x - _view.X, offY = y - _view.Y;
        if (++_fits > UsualFits && (offX * offX) + (offY * offY) > PressingM * PressingM) return;
        Obstacle? box = JoinNear(x, y, true, SameBoxM);
        if (box == null) (box = SpareSlot()).Start(x, y, _view.Cos, _view.Sin, true);
        box.Fit(_xs, _ys, count, whole && count > 1, _view);

        // The middle of a long run is far from a piece that was seen at either end.
        int end = (_leftEnd = !_leftEnd) ? 0 : count - 1;
        if (count > 2) JoinNear(_xs[end], _ys[end], true, SameBoxM);
    }

    /// <summary>The largest obstacle of a kind near a place. It absorbs the others there, as parts of it.</summary>
    private Obstacle? JoinNear(float x, float y, bool isBox, float withinM)
    {
        Obstacle? found = null;
        foreach (Obstacle obstacle in Obstacles)
        {
            if (!obstacle.InUse || obstacle.IsBox != isBox) continue;
            float sizeM = obstacle.HalfAlongM + obstacle.HalfAcrossM, offX = obstacle.X - x, offY = obstacle.Y - y;
            if ((offX * offX) + (offY * offY) > (sizeM + withinM) * (sizeM + withinM)) continue;
            if (obstacle.DistanceTo(x, y) > withinM) continue;
            if (found == null) found = obstacle;
            else found = sizeM > found.HalfAlongM + found.HalfAcrossM ? obstacle.Absorb(found) : found.Absorb(obstacle);
        }

        return found;
    }

    /// <summary>A free slot, or else that of the farthest obstacle.</summary>
    private Obstacle SpareSlot()
    {
        Obstacle farthest = Obstacles[0];
        float most = 0;
        foreach (Obstacle obstacle in Obstacles)
        {
            if (!obstacle.InUse) return obstacle;
            float x = obstacle.X - _view.X, y = obstacle.Y - _view.Y, square = (x * x) + (y * y);
            if (square <= most) continue;
            most = square;
            farthest = obstacle;
        }

        return farthest;
    }

    /// <summary>Whether the view reaches past the middle of a box, so that it is not there.</summary>
    private bool ShowsClear(Measurements seen, Obstacle box)
    {
        CameraPose view = _view;
        float x = box.X - view.X, y = box.Y - view.Y, aheadM = (x * view.Cos) + (y * view.Sin);
        if (aheadM < 0.05f) return false;
        float column = _camera.ColumnOf(aheadM, (y * view.Cos) - (x * view.Sin));
        if (column is < SectorPx or >= FrameFormat.Width - SectorPx) return false;
        int sector = (int)column / SectorPx, steps = seen.BoxRanges[sector];
        return seen.BoxColumns[sector] != 0 && (steps == 0 || steps > aheadM * Measurements.StepsPerMetre);
    }
}
