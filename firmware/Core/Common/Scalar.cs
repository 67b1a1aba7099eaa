namespace BioTrack.Core.Common;

/// <summary>The little of System.Math that the robot needs.</summary>
internal static class Scalar
{
    public static float Abs(float value) => value < 0 ? -value : value;

    public static float Min(float a, float b) => a < b ? a : b;

    public static float Max(float a, float b) => a > b ? a : b;

    public static float Clamp(float value, float low, float high) => value < low ? low : value > high ? high : value;

    /// <summary>Rounds to the nearest value that two bytes hold.</summary>
    public static int ToShort(float value) =>
        value >= short.MaxValue ? short.MaxValue
        : value <= short.MinValue ? short.MinValue
        : (int)(value + 32768.5f) - 32768;

    /// <summary>The length of (x, y) within 0.1%: a straight-line guess and one step of Heron's method.</summary>
    public static float Length(float x, float y)
    {
        if (x < 0) x = -x;
        if (y < 0) y = -y;
        float guess = x > y ? (0.96f * x) + (0.4f * y) : (0.96f * y) + (0.4f * x);
        return guess > 0 ? (guess + (((x * x) + (y * y)) / guess)) * 0.5f : 0;
    }

    /// <summary>The square root within 0.1%, or 0 for anything below 10⁻¹².</summary>
    public static float Root(float value)
    {
        if (value < 1e-12f) return 0;
        float scale = 1;
        for (; value < 0.125f; value *= 64) scale *= 0.125f;
        for (; value > 8; value /= 64) scale *= 8;
        float root = 0.45f + (0.4f * value);
        root = (root + (value / root)) * 0.5f;
        root = (root + (value / root)) * 0.5f;
        return (root + (value / root)) * 0.5f * scale;
    }
}
