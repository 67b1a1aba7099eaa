using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.Boxes;

/// <summary>A summed-area table: the sum of a map over any box, in constant time.</summary>
internal sealed class SummedArea(int width, int height)
{
    private readonly double[] sums = new double[(width + 1) * (height + 1)];

    /// <summary>Rows must be given from the top down.</summary>
    [MethodImpl(Jit.Hot)]
    public void SetRow(int y, ReadOnlySpan<float> values)
    {
        ReadOnlySpan<double> above = sums.AsSpan(y * (width + 1) + 1, width);
        Span<double> row = sums.AsSpan((y + 1) * (width + 1) + 1, width);
        double running = 0;
        for (int x = 0; x < row.Length; x++) row[x] = above[x] + (running += values[x]);
    }

    /// <summary>The sum over whole pixels, all inside the map; right and bottom are excluded.</summary>
    [MethodImpl(Jit.Hot)]
    public float Sum(int left, int top, int right, int bottom) =>
        (float)(At(right, bottom) - At(left, bottom) - At(right, top) + At(left, top));

    /// <summary>The sum over a box, parts of pixels included. Outside the map all is zero.</summary>
    [MethodImpl(Jit.Hot)]
    public float Sum(Box box) => (float)(
        Between(box.Right, box.Bottom) - Between(box.Left, box.Bottom)
        - Between(box.Right, box.Top) + Between(box.Left, box.Top));

    [MethodImpl(Jit.Inline)]
    private double At(int x, int y) => sums[y * (width + 1) + x];

    [MethodImpl(Jit.Inline)]
    private double Between(float x, float y)
    {
        (x, y) = (Math.Clamp(x, 0, width), Math.Clamp(y, 0, height));
        (int column, int row) = (Math.Min((int)x, width - 1), Math.Min((int)y, height - 1));
        return double.Lerp(
            double.Lerp(At(column, row), At(column + 1, row), x - column),
            double.Lerp(At(column, row + 1), At(column + 1, row + 1), x - column), y - row);
    }
}
