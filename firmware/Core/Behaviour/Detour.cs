using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;

namespace BioTrack.Core.Behaviour;

/// <summary>
/// The free direction nearest to a wanted one. The circle of directions is the 64 bits of a word, with the wanted one
/// in the middle, and each obstacle point sets the bits of those that would pass it too closely.
/// </summary>
internal sealed class Detour(ObstacleMap map)
{
    private const int Directions = 64, Wanted = Directions / 2;
    private const float PerRadian = Directions / Angle.Full;

    /// <summary>The side already taken is kept until the other is nearer by this many directions.</summary>
    private const int Loyalty = 4;

    /// <summary>1 while it passes to the left of an obstacle, -1 to the right, else 0.</summary>
    public int Side;

    /// <summary>How far the robot's body can go straight on.</summary>
    public float FreeAheadM;

    private readonly ObstacleMap _map = map;
    private ulong _blocked;

    /// <summary>Marks what blocks the way within reach, from a place and along a heading.</summary>
    public void Survey(float fromX, float fromY, float cos, float sin, float wanted, float reachM, float clearanceM)
    {
        float[] xs = _map.X, ys = _map.Y;
        float reachSquare = reachM * reachM, bodyM = 0.6f * clearanceM, freeM = float.MaxValue;
        ulong blocked = 0;
        for (int point = _map.Count - 1; point >= 0; point--)
        {
            float x = xs[point] - fromX, y = ys[point] - fromY, across = (y * cos) - (x * sin);
            if (across < bodyM && across > -bodyM)
            {
                float aheadM = (x * cos) + (y * sin);
                if (aheadM > -0.03f && aheadM < freeM) freeM = aheadM;
            }

            if ((x * x) + (y * y) < reachSquare) blocked |= Shadow(Angle.Of(x, y) - wanted, Scalar.Length(x, y), clearanceM);
        }

        _blocked = blocked;
        FreeAheadM = freeM - bodyM;
    }

    /// <summary>Adds a point that lies in the wanted direction.</summary>
    public void Block(float distanceM, float clearanceM) => _blocked |= Shadow(0, distanceM, clearanceM);

    /// <summary>The turn from the wanted direction to a free one.</summary>
    /// <param name="side">1 or -1 to pass on that side only, or 0 for the nearer.</param>
    public float Around(int side)
    {
        ulong blocked = _blocked;
        int left = 0, right = 0;
        for (ulong bit = 1UL << Wanted; (blocked & bit) != 0 && side >= 0; bit <<= 1) left++;
        for (ulong bit = 1UL << Wanted; (blocked & bit) != 0 && side <= 0; bit >>= 1) right++;
        Side = side != 0 ? side : left == 0 ? 0 : left - (Side * Loyalty) <= right ? 1 : -1;
        return Side == 0 ? 0 : Side * ((Side > 0 ? left : right) - 0.5f) / PerRadian;
    }

    private static ulong Shadow(float direction, float distanceM, float clearanceM)
    {
        // Close to the arcsine while outside the clearance. Inside it, the shadow passes a half circle and pushes away.
        float share = distanceM > clearanceM ? clearanceM / distanceM : 1;
        float half = share < 1 ? share + (0.5f * share * share * share * share) : 2.6f - (1.1f * distanceM / clearanceM);
        int first = (int)(((direction - half) * PerRadian) + (2 * Directions) + Wanted + 1);
        int count = (int)(((direction + half) * PerRadian) + (2 * Directions) + Wanted + 1) - first;
        ulong run = (1UL << count) - 1;
        first &= Directions - 1;
        return (run << first) | ((run >> 1) >> (Directions - 1 - first));
    }
}
