using BioTrack.Core.Common;
using BioTrack.Core.Estimation;

namespace BioTrack.Core.Behaviour;

/// <summary>Finds the box that hides the target, or may.</summary>
internal sealed class Cover(Beliefs beliefs)
{
    /// <summary>A patch of the boxes' colour on a wall is seldom ranged this often.</summary>
    private const int SureSightings = 6;

    private const float BesideM = 0.2f, VisitedCostM = 2;

    /// <summary>With no clue, a box this far off gives a new view of the arena without a long drive.</summary>
    private const float VantageM = 1.5f;

    private readonly Beliefs _beliefs = beliefs;
    private Obstacle? _box;

    /// <summary>The box last taken, for as long as the map holds it.</summary>
    public Obstacle? Box => _box == null || _box.InUse ? _box : _box = _box.Whole;

    /// <summary>Takes the box nearest to the line of sight to where the target should be, if one is near.</summary>
    public Obstacle? FindInTheWay()
    {
        Beliefs beliefs = _beliefs;
        float cos = Angle.Cos(beliefs.TargetDirection), sin = Angle.Sin(beliefs.TargetDirection);
        float leastM = float.MaxValue;
        _box = null;
        foreach (Obstacle box in beliefs.Obstacles.Obstacles)
        {
            if (!box.InUse || !box.IsBox) continue;
            float x = box.X - beliefs.Odometry.X, y = box.Y - beliefs.Odometry.Y;
            float alongM = Scalar.Clamp((x * cos) + (y * sin), 0.1f, beliefs.TargetRangeM);
            float offM = box.DistanceTo(beliefs.Odometry.X + (alongM * cos), beliefs.Odometry.Y + (alongM * sin));
            if (offM > BesideM || (offM += 0.3f * (beliefs.TargetRangeM - alongM)) > leastM) continue;
            leastM = offM;
            _box = box;
        }

        return _box;
    }

    /// <summary>Takes a box to look behind: near to where the target last was, and not just visited.</summary>
    public Obstacle? Pick()
    {
        Beliefs beliefs = _beliefs;
        float leastM = float.MaxValue;
        _box = null;
        foreach (Obstacle box in beliefs.Obstacles.Obstacles)
        {
            if (!box.InUse || !box.IsBox || box.Sightings < SureSightings) continue;
            float rangeM = box.DistanceTo(beliefs.Odometry.X, beliefs.Odometry.Y);
            float costM = beliefs.Scrutiny.Remembers
                ? (0.5f * rangeM) + box.DistanceTo(beliefs.Scrutiny.LastX, beliefs.Scrutiny.LastY)
                : Scalar.Abs(rangeM - VantageM);
            if (box.Visited) costM += VisitedCostM;
            if (costM > leastM) continue;
            leastM = costM;
            _box = box;
        }

        return _box;
    }
}
