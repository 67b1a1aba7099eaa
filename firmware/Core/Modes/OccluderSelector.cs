using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;

namespace BioTrack.Core.Modes;

/// <summary>Finds the box that hides the target, or may.</summary>
internal sealed class OccluderSelector(StateEstimator estimator)
{
    /// <summary>A patch of the boxes' colour on a wall is seldom ranged this often.</summary>
    private const int SureSightings = 6;

    private const float BesideM = 0.2f, VisitedCostM = 2;

    /// <summary>With no clue, a box this far off gives a new view of the arena without a long drive.</summary>
    private const float VantageM = 1.5f;

    private readonly StateEstimator _estimator = estimator;
    private Obstacle? _box;
    private int _generation;

    /// <summary>The box last taken, for as long as the map holds it.</summary>
    public Obstacle? Box =>
        _box == null || _box.Generation != _generation ? null : _box.InUse ? _box : _box.Whole;

    /// <summary>Takes the box nearest to the line of sight to where the target should be, if one is near.</summary>
    public Obstacle? FindInTheWay()
    {
        StateEstimator estimator = _estimator;
        float cos = Angle.Cos(estimator.TargetDirection), sin = Angle.Sin(estimator.TargetDirection);
        float leastM = float.MaxValue;
        _box = null;
        foreach (Obstacle box in estimator.Obstacles.Obstacles)
        {
            if (!box.InUse || !box.IsBox) continue;
            float x = box.X - estimator.Odometry.X, y = box.Y - estimator.Odometry.Y;
            float alongM = Scalar.Clamp((x * cos) + (y * sin), 0.1f, estimator.TargetRangeM);
            float offM = box.DistanceTo(estimator.Odometry.X + (alongM * cos), estimator.Odometry.Y + (alongM * sin));
            if (offM > BesideM || (offM += 0.3f * (estimator.TargetRangeM - alongM)) > leastM) continue;
            leastM = offM;
            _box = box;
            _generation = box.Generation;
        }

        return _box;
    }

    /// <summary>Takes a box to look behind: near to where the target last was, and not just visited.</summary>
    public Obstacle? Pick()
    {
        StateEstimator estimator = _estimator;
        float leastM = float.MaxValue;
        _box = null;
        foreach (Obstacle box in estimator.Obstacles.Obstacles)
        {
            if (!box.InUse || !box.IsBox || box.Sightings < SureSightings) continue;
            float rangeM = box.DistanceTo(estimator.Odometry.X, estimator.Odometry.Y);
            float costM = estimator.TrackConfirmation.Remembers
                ? (0.5f * rangeM) + box.DistanceTo(estimator.TrackConfirmation.LastX, estimator.TrackConfirmation.LastY)
                : Scalar.Abs(rangeM - VantageM);
            if (box.Visited) costM += VisitedCostM;
            if (costM > leastM) continue;
            leastM = costM;
            _box = box;
            _generation = box.Generation;
        }

        return _box;
    }
}
