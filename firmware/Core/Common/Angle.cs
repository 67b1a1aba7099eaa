namespace BioTrack.Core.Common;

/// <summary>
/// Trigonometry in radians from the four basic operations. The board's own library rounds differently from a
/// desktop's, and these give the same bits on both.
/// </summary>
internal static class Angle
{
    public const float Half = 3.14159265f, Full = 2 * Half, Quarter = Half / 2;
    public const float Degree = Half / 180;

    /// <summary>The same direction, from -π to π.</summary>
    public static float Wrap(float angle) =>
        angle > Half ? angle - (Full * (int)((angle + Half) / Full))
        : angle < -Half ? angle + (Full * (int)((Half - angle) / Full))
        : angle;

    /// <summary>Within 0.0001, for angles from -3π/2 to 3π/2.</summary>
    public static float Sin(float angle)
    {
        float folded = angle > Quarter ? Half - angle : angle < -Quarter ? -Half - angle : angle;
        float square = folded * folded;
        return folded * (0.999697f + (square * (-0.165673f + (square * 0.007514f))));
    }

    /// <summary>Within 0.0001, for angles from -2π to 2π.</summary>
    public static float Cos(float angle) => Sin(angle < 0 ? Quarter + angle : Quarter - angle);

    /// <summary>The direction of (x, y) within 0.001, or 0 for the origin.</summary>
    public static float Of(float x, float y)
    {
        bool steep = y * y > x * x;
        if (!steep && x == 0) return 0;
        float slope = steep ? x / y : y / x, square = slope * slope;
        float angle = slope * (0.995354f + (square * (-0.288679f + (square * 0.079331f))));
        if (steep) return (y > 0 ? Quarter : -Quarter) - angle;
        return x > 0 ? angle : y >= 0 ? angle + Half : angle - Half;
    }
}
