using BioTrack.Core.Common;

namespace BioTrack.Core.Navigation;

/// <summary>
/// A vector field histogram. Each near obstacle point blocks the headings that would pass it with too little room. They
/// are held as the bits of one word, counted from the wanted heading, so that the wanted one itself stays exact.
/// </summary>
internal sealed class ObstacleAvoidance(ObstacleState obstacles)
{
    private const int Bins = 63, MiddleBin = Bins / 2;
    private const float BinAngle = 4.5f * Angle.Degree;

    /// <summary>Points further off than this block nothing: there is time to steer, and their range is poor.</summary>
    private const float LookAheadM = 0.7f;

    /// <summary>The robot brakes for what lies within this fraction of the clearance of its path.</summary>
    private const float CorridorFraction = 0.7f;

    /// <summary>
    /// Inside the clearance, the blocked angle passes a right angle by up to this, and so leads away.
    /// </summary>
    private const float MostEscapeAngle = 0.9f;

    /// <summary>The side taken is kept until the other needs this many bins less.</summary>
    private const int HysteresisBins = 5;

    private readonly ObstacleState _obstacles = obstacles;
    private long _blocked;
    private int _side;
    private float _freeAheadM;

    /// <summary>How far the robot can go straight on, as of the last <see cref="Survey"/>.</summary>
    public float FreeAheadM => _freeAheadM;

    public bool IsDetouring => _side != 0;

    public void Reset() => _side = 0;

    /// <summary>Marks the blocked headings from a place, and measures the free way along the heading faced.</summary>
    public void Survey(float fromX, float fromY, float facing, NavigationGoal goal, float clearanceM)
    {
        float[] xs = _obstacles.X, ys = _obstacles.Y;
        float cos = Angle.Cos(goal.Heading), sin = Angle.Sin(goal.Heading);
        float facingCos = Angle.Cos(facing), facingSin = Angle.Sin(facing);
        float corridorM = CorridorFraction * clearanceM, freeM = ObstacleState.ClearM;
        float goalM = goal.DistanceM, behindM = -2 * clearanceM;
        _blocked = 0;
        for (int point = 0, count = _obstacles.Count, confirmed = _obstacles.Confirmed; point < count; point++)
        {
            float x = xs[point] - fromX, y = ys[point] - fromY;
            if ((x * x) + (y * y) > LookAheadM * LookAheadM) continue;
            float ahead = (x * facingCos) + (y * facingSin), left = (y * facingCos) - (x * facingSin);
            if (ahead > 0 && left < corridorM && left > -corridorM)
            {
                // A parabola stands in for the round bumper.
                ahead -= corridorM - (left * left / corridorM);
                if (ahead < freeM) freeM = ahead;
            }

            ahead = (x * cos) + (y * sin);
            if (point < confirmed && ahead < goalM && ahead > behindM)
                Block(ahead, (y * cos) - (x * sin), clearanceM);
        }

        _freeAheadM = freeM;
    }

    /// <summary>The turn from the wanted heading to the nearest free one, or as much of the lead as is free.</summary>
    public float ChooseTurn(NavigationGoal goal)
    {
        if ((_blocked & (1L << MiddleBin)) == 0)
        {
            _side = 0;
            int way = goal.Lead < 0 ? -1 : 1, free = RunLength(way, 0) - 1;
            return way * Scalar.Min(way * goal.Lead, free * BinAngle);
        }

        int left = RunLength(1, 1), right = RunLength(-1, 1);
        _side = goal.Side != 0 ? goal.Side : left - (_side * HysteresisBins) <= right ? 1 : -1;
        return (_side > 0 ? left : -right) * BinAngle;
    }

    private void Block(float ahead, float left, float clearanceM)
    {
        // Close to the arcsine while outside the clearance.
        float distanceM = Scalar.Length(ahead, left), ratio = distanceM > clearanceM ? clearanceM / distanceM : 1;
        float half = ratio < 1
            ? ratio + (0.45f * ratio * ratio * ratio * ratio)
            : Angle.Quarter + (MostEscapeAngle * (1 - (distanceM / clearanceM)));
        float middle = Angle.Of(ahead, left);
        int first = (int)(((middle - half) / BinAngle) + (Bins + MiddleBin + 1)) - Bins;
        int last = (int)(((middle + half) / BinAngle) + (Bins + MiddleBin)) - Bins;
        if (first < 0) first = 0;
        if (last >= Bins) last = Bins - 1;
        if (first <= last) _blocked |= (long.MaxValue >> (Bins - 1 - last + first)) << first;
    }

    /// <summary>How many bins from the middle on, to one side, have this bit.</summary>
    private int RunLength(int way, long bit)
    {
        long blocked = _blocked;
        if (blocked == 0) return bit == 0 ? MiddleBin : 0;
        int length = 0;
        while (length <= MiddleBin && ((blocked >> (MiddleBin + (way * length))) & 1) == bit) length++;
        return length;
    }
}
