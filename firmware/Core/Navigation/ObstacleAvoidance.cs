using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;

namespace BioTrack.Core.Navigation;

/// <summary>
/// The headings that pass every near obstacle with room to spare. An obstacle beside the way is passed on the side
/// where the way already lies, and one across it by the nearer end. Each corner then bounds the heading from one side.
/// </summary>
internal sealed class ObstacleAvoidance(ObstacleMap map)
{
    /// <summary>The side taken is kept until the other is this much nearer. An ordered side is always kept.</summary>
    private const float LoyaltyM = 0.15f, OrderedLoyaltyM = 100;

    /// <summary>Obstacles count up to this far along the way, and in any direction while they are near.</summary>
    private const float LookAheadM = 1.2f, NearM = 0.2f;

    /// <summary>The way fans out by this much for each metre, to cover the turns that may be wanted.</summary>
    private const float Fan = 0.4f;

    /// <summary>The cosine below which the robot slides past an obstacle rather than closes on it.</summary>
    private const float Grazing = 0.1f;

    /// <summary>Odometry drifts, so the room left for a box grows while it is out of view.</summary>
    private const float DoubtMPerMs = 0.000006f;

    /// <summary>The obstacle across the way, if any, and 1 to pass to the left of it or -1 to the right.</summary>
    public Obstacle? Across;

    public int Side;

    /// <summary>How far the robot's middle can go straight on before it is a given gap from something.</summary>
    public float FreeAheadM;

    /// <summary>Whether the way starts inside an obstacle, which shows that the map is wrong.</summary>
    public bool StartsInside;

    private readonly ObstacleMap _map = map;
    private float _fromX, _fromY, _cos, _sin, _lengthM, _clearanceM;

    // The bounds on the turn from the way, and the distance of the corner that sets each.
    private float _leastTurn, _mostTurn, _leastCornerM, _mostCornerM;

    /// <summary>Sets the way: from a place along a heading.</summary>
    public void Lay(float fromX, float fromY, float heading, float lengthM, float clearanceM)
    {
        _fromX = fromX;
        _fromY = fromY;
        _cos = Angle.Cos(heading);
        _sin = Angle.Sin(heading);
        _lengthM = lengthM;
        _clearanceM = clearanceM;
        _leastTurn = -Angle.Half;
        _mostTurn = Angle.Half;
        _leastCornerM = _mostCornerM = float.MaxValue;
    }

    /// <summary>Bounds the turn by each obstacle near the way, and finds the nearest one across it.</summary>
    /// <param name="facing">The robot's own heading, for <see cref="FreeAheadM"/>.</param>
    /// <param name="round">An obstacle to pass on <see cref="Side"/> even if the other is nearer.</param>
    public void Survey(float facing, float gapM, Obstacle? round)
    {
        float cos = Angle.Cos(facing), sin = Angle.Sin(facing), freeM = LookAheadM, acrossM = float.MaxValue;
        Obstacle? before = Across;
        int side = Side;
        Across = null;
        Side = 0;
        StartsInside = false;
        foreach (Obstacle obstacle in _map.Obstacles)
        {
            if (!obstacle.InUse) continue;
            float x = obstacle.X - _fromX, y = obstacle.Y - _fromY;
            if (!Matters(x, y, obstacle.HalfAlongM + obstacle.HalfAcrossM)) continue;
            float distanceM = obstacle.DistanceTo(_fromX, _fromY);
            float closing = (obstacle.TowardX * cos) + (obstacle.TowardY * sin);
            if (distanceM == 0) StartsInside = true;
            if (closing > Grazing * distanceM) freeM = Scalar.Min(freeM, (distanceM - gapM) * distanceM / closing);
            if (distanceM > LookAheadM || distanceM > _lengthM + NearM) continue;

            float loyaltyM = obstacle != before ? 0 : obstacle == round ? OrderedLoyaltyM : LoyaltyM;
            int passed = Pass(obstacle, x, y, side * loyaltyM);
            if (passed == 0 || distanceM > acrossM) continue;
            acrossM = distanceM;
            Across = obstacle;
            Side = passed;
        }

        FreeAheadM = freeM;
    }

    /// <summary>The free turn nearest to a wanted one. In a gap too narrow, the nearer corner rules.</summary>
    public float Nearest(float turn) =>
        _leastTurn > _mostTurn
            ? _leastCornerM < _mostCornerM ? _leastTurn : _mostTurn
            : turn < _leastTurn ? _leastTurn : turn > _mostTurn ? _mostTurn : turn;

    /// <summary>A quick test of whether a thing at this offset from the robot is near it or near the way.</summary>
    private bool Matters(float x, float y, float sizeM)
    {
        float ahead = (x * _cos) + (y * _sin), left = (y * _cos) - (x * _sin), reachM = sizeM + NearM;
        if (ahead < -reachM || ahead > LookAheadM + sizeM) return false;
        if (ahead > 0) reachM += Fan * ahead;
        return left < reachM && left > -reachM;
    }

    /// <summary>Bounds the heading by an obstacle's corners. Returns the side taken, or 0 if not across.</summary>
    private int Pass(Obstacle obstacle, float x, float y, float leftBiasM)
    {
        // In the frame of the way: the middle, and the two half sides.
        float cos = _cos, sin = _sin, ahead = (x * cos) + (y * sin), left = (y * cos) - (x * sin);
        float axisAhead = (obstacle.Cos * cos) + (obstacle.Sin * sin);
        float axisLeft = (obstacle.Sin * cos) - (obstacle.Cos * sin);
        float firstAhead = axisAhead * obstacle.HalfAlongM, firstLeft = axisLeft * obstacle.HalfAlongM;
        float secondAhead = -axisLeft * obstacle.HalfAcrossM, secondLeft = axisAhead * obstacle.HalfAcrossM;
        float halfSpanM = Scalar.Abs(firstLeft) + Scalar.Abs(secondLeft);

        bool spans = left < halfSpanM && left > -halfSpanM;
        if (spans)
        {
            float meetsM = Meets(ahead, left, axisAhead, axisLeft, obstacle);
            if (meetsM < 0 || meetsM > _lengthM) return 0;
        }

        int side = left < (spans ? leftBiasM : 0) ? 1 : -1;
        float clearanceM = _clearanceM + (obstacle.UnseenMs * DoubtMPerMs);
        Bound(ahead + firstAhead + secondAhead, left + firstLeft + secondLeft, side, spans, clearanceM);
        Bound(ahead + firstAhead - secondAhead, left + firstLeft - secondLeft, side, spans, clearanceM);
        Bound(ahead - firstAhead + secondAhead, left - firstLeft + secondLeft, side, spans, clearanceM);
        Bound(ahead - firstAhead - secondAhead, left - firstLeft - secondLeft, side, spans, clearanceM);
        return spans ? side : 0;
    }

    /// <summary>How far along the way its line enters a rectangle that it crosses.</summary>
    private static float Meets(float ahead, float left, float axisAhead, float axisLeft, Obstacle obstacle)
    {
        float along = (ahead * axisAhead) + (left * axisLeft), across = (ahead * axisLeft) - (left * axisAhead);
        float first = (Scalar.Abs(axisAhead) < 0.01f) ? float.MinValue
            : (along - (axisAhead < 0 ? -obstacle.HalfAlongM : obstacle.HalfAlongM)) / axisAhead;
        float second = (Scalar.Abs(axisLeft) < 0.01f) ? float.MinValue
            : (across - (axisLeft < 0 ? -obstacle.HalfAcrossM : obstacle.HalfAcrossM)) / axisLeft;
        return first > second ? first : second;
    }

    private void Bound(float ahead, float left, int side, bool across, float clearanceM)
    {
        // Mirrored, so that the corner is always passed on its left.
        left *= side;
        if (across ? left < -clearanceM : ahead < -0.05f || left < -clearanceM - (Fan * ahead)) return;
        float distanceM = Scalar.Length(ahead, left), share = distanceM > clearanceM ? clearanceM / distanceM : 1;

        // Close to the arcsine while outside the clearance. Inside it, the turn passes a right angle and leads away.
        float turn = Angle.Of(ahead, left)
            + (share < 1 ? share + (0.45f * share * share * share * share) : 2.4f - (0.95f * distanceM / clearanceM));
        if (!across && ahead > _lengthM && turn > 0) turn = 0;
        if (side > 0 && turn > _leastTurn)
        {
            _leastTurn = turn;
            _leastCornerM = distanceM;
        }
        else if (side < 0 && -turn < _mostTurn)
        {
            _mostTurn = -turn;
            _mostCornerM = distanceM;
        }
    }
}
