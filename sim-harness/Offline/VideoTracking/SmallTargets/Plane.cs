using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>
/// A picture of floats. Rows start on a cache line and have spare room at both ends, so that loops can run over whole
/// vectors and read their neighbours with no test for the edge.
/// </summary>
internal sealed class Plane
{
    /// <summary>The spare floats before and after each row: one cache line, and the widest vector.</summary>
    public const int Margin = 16;

    private readonly float[] values;
    private readonly int origin;
    private readonly int stride;

    public Plane(int width, int height)
    {
        (Width, Height) = (width, height);
        stride = (width + Margin - 1) / Margin * Margin + 2 * Margin;
        values = GC.AllocateArray<float>(checked(stride * height + 2 * Margin), pinned: true);
        origin = 2 * Margin - (int)(Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) / sizeof(float) & (Margin - 1));
    }

    public int Width { get; }
    public int Height { get; }

    public ref float this[int x, int y] => ref values[origin + y * stride + x];

    public Span<float> Row(int y) => values.AsSpan(origin + y * stride, Width);

    [MethodImpl(Jit.Inline)]
    public VectorRow Vectors(int y) => new(ref this[0, y]);

    public void Clear() => Array.Clear(values);

    public void CopyTo(Plane other)
    {
        for (int y = 0; y < Height; y++) Row(y).CopyTo(other.Row(y));
    }

    [MethodImpl(Jit.Hot)]
    public void Add(Plane other, float weight)
    {
        for (int y = 0; y < Height; y++)
        {
            VectorRow sums = Vectors(y), row = other.Vectors(y);
            for (nint x = 0, end = Width; x < end; x += VectorRow.Step) sums[x] += row[x] * weight;
        }
    }

    /// <summary>Repeats a row's end values twice beyond its ends.</summary>
    [MethodImpl(Jit.Inline)]
    public void ExtendRow(int y)
    {
        this[-2, y] = this[-1, y] = this[0, y];
        this[Width + 1, y] = this[Width, y] = this[Width - 1, y];
    }

    /// <summary>Zeroes what a loop over whole vectors wrote past the end of a row.</summary>
    [MethodImpl(Jit.Inline)]
    public void TrimRow(int y) => Vectors(y)[Width] = Vector<float>.Zero;

    /// <summary>The greatest value outside a square round a point.</summary>
    [MethodImpl(Jit.Hot)]
    public float MaximumAwayFrom(int x, int y, int radius)
    {
        float most = 0;
        for (int row = 0; row < Height; row++)
        {
            bool isClear = Math.Abs(row - y) > radius;
            if (isClear) most = Math.Max(most, RowMaximum(row));
            for (int column = 0; !isClear && column < Width; column++)
                if (Math.Abs(column - x) > radius) most = float.MaxNative(most, this[column, row]);
        }

        return most;
    }

    /// <summary>The greatest value above zero, the first of equals. The rows must have been trimmed.</summary>
    public TargetDetection? Peak() => Peak(0, Height);

    [MethodImpl(Jit.Hot)]
    public TargetDetection? Peak(int top, int bottom)
    {
        (float best, int bestRow) = (0, -1);
        for (int y = top; y < bottom; y++)
        {
            float most = RowMaximum(y);
            if (most > best) (best, bestRow) = (most, y);
        }

        return bestRow < 0 ? null : new TargetDetection(IndexOf(Row(bestRow), best), bestRow, best);
    }

    /// <summary>Compares bits, because only a search for integers is vectorised.</summary>
    public static int IndexOf(ReadOnlySpan<float> row, float value) =>
        MemoryMarshal.Cast<float, int>(row).IndexOf(BitConverter.SingleToInt32Bits(value));

    [MethodImpl(Jit.Inline)]
    public float RowMaximum(int y)
    {
        VectorRow row = Vectors(y);
        Vector<float> most = Vector<float>.Zero;
        for (nint x = 0; x < Width; x += VectorRow.Step) most = Vector.MaxNative(most, row[x]);
        return VectorRow.Greatest(most);
    }
}

/// <summary>A row of a <see cref="Plane"/>, read and written a vector at a time from any column, unchecked.</summary>
internal readonly ref struct VectorRow(ref float first)
{
    private readonly ref float first = ref first;

    public static int Step => Vector<float>.Count;

    public Vector<float> this[nint x]
    {
        [MethodImpl(Jit.Inline)]
        get => Vector.LoadUnsafe(ref Unsafe.Add(ref first, x));
        [MethodImpl(Jit.Inline)]
        set => value.StoreUnsafe(ref Unsafe.Add(ref first, x));
    }

    [MethodImpl(Jit.Inline)]
    public VectorRow From(nint x) => new(ref Unsafe.Add(ref first, x));

    [MethodImpl(Jit.Inline)]
    public static float Greatest(Vector<float> lanes)
    {
        float greatest = lanes[0];
        for (int lane = 1; lane < Step; lane++) greatest = float.MaxNative(greatest, lanes[lane]);
        return greatest;
    }
}
