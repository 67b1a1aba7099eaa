using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Chooses the obstacle that hides the target, or may, and holds the corner to go round. An obstacle is a run of
/// neighbouring sectors of like depth, and its corners are where the depth jumps.
/// </summary>
internal sealed class OccluderSelector(RobotSettings settings, StateEstimate state)
{
    private const int LastSector = Measurements.Sectors - 1;

    /// <summary>
    /// Neighbouring sectors show one obstacle if their depths differ by less than this, and this fraction.
    /// </summary>
    private const float SameM = 0.15f, SameFraction = 0.25f;

    /// <summary>Further off than this, an obstacle cannot be told from a wall.</summary>
    private const float FarthestM = 2.5f;

    /// <summary>An occluder lies this near to the line of sight, and this angle.</summary>
    private const float BesideM = 0.12f, BesideAngle = 0.07f;

    /// <summary>With no clue, a corner this far off gives a new view of the room without a long drive.</summary>
    private const float VantageM = 1.2f;

    /// <summary>The cost of a corner this near to the last one gone round, and of each metre to drive.</summary>
    private const float VisitedM = 0.5f, VisitedCostM = 2, DriveCost = 0.5f;

    /// <summary>Where the obstacles have the taught colour, a corner without it is less likely to be one.</summary>
    private const float UntaughtCostM = 3;

    /// <summary>
    /// For this long after a sighting, the target is most likely by the same obstacle, visited or not.
    /// </summary>
    private const int RecentMs = 7000;

    /// <summary>
    /// The corner is passed this far outside the clearance, which leaves time to see what follows it.
    /// </summary>
    private const float BerthM = 0.03f;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimate _state = state;
    private float _x, _y, _otherX, _otherY, _visitedX, _visitedY, _leastCostM;
    private int _side;
    private bool _isInSight;

    /// <summary>Whether the last scan showed the obstacle.</summary>
    public bool IsInSight => _isInSight;

    /// <summary>1 to pass to the left of the corner, -1 to the right.</summary>
    public int Side => _side;

    /// <summary>Whether the survey has found a corner.</summary>
    public bool HasCandidate => _leastCostM < float.MaxValue;

    public float DistanceM => Scalar.Length(_x - _state.Robot.X, _y - _state.Robot.Y);

    /// <summary>The heading to the middle of the obstacle that was found in the way.</summary>
    public float MiddleDirection =>
        Angle.Of((0.5f * (_x + _otherX)) - _state.Robot.X, (0.5f * (_y + _otherY)) - _state.Robot.Y);

    public void Reset()
    {
        _visitedX = _visitedY = ObstacleState.ClearM;
        _side = 1;
    }

    public void BeginSurvey() => _leastCostM = float.MaxValue;

    /// <summary>
    /// Keeps the best corner so far to look behind: near to where the target last was, and not just visited.
    /// </summary>
    public void Survey()
    {
        ObstacleState obstacles = _state.Obstacles;
        if (!obstacles.Scanned) return;
        float[] depths = obstacles.SectorDepthM;
        for (int sector = 0; sector < LastSector; sector++)
        {
            bool leftIsNearer = depths[sector] < depths[sector + 1];
            int near = leftIsNearer ? sector : sector + 1, inner = leftIsNearer ? near - 1 : near + 1;
            if (depths[near] > FarthestM || inner is < 0 or > LastSector) continue;
            if (!AreJoined(sector, sector + 1) && AreJoined(near, inner)) Consider(near, leftIsNearer ? -1 : 1);
        }
    }

    /// <summary>
    /// Takes the obstacle before the lost target, by the corner where it vanished. False if there is none.
    /// </summary>
    public bool TryTakeOccluder()
    {
        TargetState target = _state.Target;
        ObstacleState obstacles = _state.Obstacles;
        RobotState robot = _state.Robot;
        int sector = NearestToRay(obstacles.SectorX, obstacles.SectorY, Measurements.Sectors);
        if (sector >= 0)
        {
            int left = EndOfRun(sector, 1), right = EndOfRun(sector, -1);
            float x = 0.5f * (obstacles.SectorX[left] + obstacles.SectorX[right]);
            float y = 0.5f * (obstacles.SectorY[left] + obstacles.SectorY[right]);
            Take(x, y, target.Last.X, target.Last.Y, robot);
            SetCorners(_side > 0 ? left : right, _side > 0 ? right : left);
            return true;
        }

        // It may be a corner that the robot is passing, and no longer sees.
        int point = NearestToRay(obstacles.X, obstacles.Y, obstacles.Confirmed);
        if (point >= 0) Take(obstacles.X[point], obstacles.Y[point], target.Last.X, target.Last.Y, robot);
        return point >= 0;
    }

    /// <summary>Changes to the obstacle's other corner.</summary>
    public void TakeOtherEnd()
    {
        _x = _otherX;
        _y = _otherY;
        _side = -_side;
    }

    /// <summary>
    /// Writes the goal that passes the corner. As more of the obstacle shows, the corner moves on along it.
    /// </summary>
    public void GoRound(NavigationGoal goal)
    {
        if (_state.Obstacles.Scanned) FollowCorner();
        _visitedX = _x;
        _visitedY = _y;
        float x = _x - _state.Robot.X, y = _y - _state.Robot.Y, distanceM = Scalar.Length(x, y);
        float radiusM = (_settings[Setting.ClearanceMm] * 0.001f) + BerthM,
            ratio = distanceM > radiusM ? radiusM / distanceM : 1;
        float tangent = ratio + (0.45f * ratio * ratio * ratio * ratio);
        goal.Drive(Angle.Wrap(Angle.Of(x, y) + (_side * tangent)), distanceM + radiusM, 0);
        if (distanceM < 3 * radiusM) goal.Side = _side;
    }

    private bool AreJoined(int sector, int next)
    {
        float depthM = _state.Obstacles.SectorDepthM[sector], nextM = _state.Obstacles.SectorDepthM[next];
        return depthM < nextM
            ? nextM - depthM < SameM + (SameFraction * depthM)
            : depthM - nextM < SameM + (SameFraction * nextM);
    }

    /// <param name="side">1 for the run's left end, -1 for its right.</param>
    private int EndOfRun(int sector, int side)
    {
        while (sector - side is >= 0 and <= LastSector && AreJoined(sector, sector - side)) sector -= side;
        return sector;
    }

    private void Consider(int sector, int side)
    {
        ObstacleState obstacles = _state.Obstacles;
        LastSighting last = _state.Target.Last;
        float x = obstacles.SectorX[sector], y = obstacles.SectorY[sector], rangeM = obstacles.SectorDepthM[sector];
        float costM =
            last.Exists ? (DriveCost * rangeM) + Scalar.Length(x - last.X, y - last.Y) : Scalar.Abs(rangeM - VantageM);
        bool stale = !last.Exists || last.AgoMs > RecentMs;
        if (stale && Scalar.Length(x - _visitedX, y - _visitedY) < VisitedM) costM += VisitedCostM;
        if (!obstacles.TaughtInView) costM += UntaughtCostM;
        if (costM >= _leastCostM) return;
        _leastCostM = costM;
        _side = side;
        SetCorners(sector, sector);
    }

    private void SetCorners(int sector, int other)
    {
        ObstacleState obstacles = _state.Obstacles;
        _x = obstacles.SectorX[sector];
        _y = obstacles.SectorY[sector];
        _otherX = obstacles.SectorX[other];
        _otherY = obstacles.SectorY[other];
    }

    /// <summary>Takes a place as the corner, to be passed on the side where another place lies.</summary>
    private void Take(float x, float y, float towardX, float towardY, RobotState robot)
    {
        _side = ((x - robot.X) * (towardY - robot.Y)) - ((y - robot.Y) * (towardX - robot.X)) > 0 ? 1 : -1;
        _x = _otherX = x;
        _y = _otherY = y;
    }

    /// <summary>Of some points before the target's predicted place, the nearest to the line of sight; or -1.</summary>
    private int NearestToRay(float[] xs, float[] ys, int count)
    {
        TargetState target = _state.Target;
        float cos = Angle.Cos(target.Direction), sin = Angle.Sin(target.Direction), leastM = BesideM;
        float fromX = _state.Robot.X, fromY = _state.Robot.Y,
            farthestM = (target.RangeM * (1 + (SameFraction / 2))) - SameM;
        int nearest = -1;
        for (int point = 0; point < count; point++)
        {
            float x = xs[point] - fromX, y = ys[point] - fromY, alongM = (x * cos) + (y * sin);
            if (alongM < 0 || alongM > farthestM) continue;
            float asideM = Scalar.Abs((y * cos) - (x * sin)) - (BesideAngle * alongM);
            if (asideM >= leastM) continue;
            leastM = asideM;
            nearest = point;
        }

        return nearest;
    }

    /// <summary>
    /// Finds the corner's obstacle in the new scan. Range is far less sure than direction, so it counts less.
    /// </summary>
    private void FollowCorner()
    {
        const float RangeWeight = 0.5f, MostStepM = 0.3f;
        ObstacleState obstacles = _state.Obstacles;
        float x = _x - _state.Robot.X, y = _y - _state.Robot.Y, distanceM = Scalar.Max(Scalar.Length(x, y), BesideM);
        float cos = x / distanceM, sin = y / distanceM, leastM = BesideM + (SameFraction * RangeWeight * distanceM);
        int nearest = -1;
        for (int sector = 0; sector <= LastSector; sector++)
        {
            x = obstacles.SectorX[sector] - _x;
            y = obstacles.SectorY[sector] - _y;
            float offM = Scalar.Abs((y * cos) - (x * sin)) + (RangeWeight * Scalar.Abs((x * cos) + (y * sin)));
            if (offM >= leastM) continue;
            leastM = offM;
            nearest = sector;
        }

        _isInSight = nearest >= 0;
        if (nearest < 0) return;

        // Obstacles that overlap in the view look like one, so the corner moves on only a little at a time.
        int end = EndOfRun(nearest, _side);
        while (end != nearest
            && Scalar.Length(
                obstacles.SectorX[end] - obstacles.SectorX[nearest],
                obstacles.SectorY[end] - obstacles.SectorY[nearest]) > MostStepM)
            end += _side;
        SetCorners(end, EndOfRun(nearest, -_side));
    }
}
