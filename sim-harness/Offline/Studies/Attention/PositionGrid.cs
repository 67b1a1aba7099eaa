using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BioTrack.VideoTracking;

namespace BioTrack.Studies.Attention;

/// <summary>
/// The paper's position weights: one for every point of the view, half a pixel apart. They are doubles because the
/// far tails decide where the belief goes when a distant response is taken for the target.
/// </summary>
internal sealed class PositionGrid
{
    public const int StepsPerPixel = 2;

    /// <summary>Kernels have 5 × 5 points, and are given as the quarter from 0 to this on both axes.</summary>
    public const int Radius = 2;

    public const int KernelCells = (Radius + 1) * (Radius + 1);

    /// <summary>Keeps every product of two weights out of the denormal numbers, which are slow.</summary>
    private const double Least = 1e-140;

    private readonly int width, height, stride;
    private readonly double[] gaussian;

    // Both have a border of zeros, and room for a whole vector at the end of each row.
    private double[] weights, spare;

    /// <param name="sigmaPixels">Of equation 13's Gaussian.</param>
    public PositionGrid(int widthPixels, int heightPixels, double sigmaPixels)
    {
        (width, height) = (StepsPerPixel * widthPixels - 1, StepsPerPixel * heightPixels - 1);
        stride = width + 2 * Radius + Vector<double>.Count;
        (weights, spare) = (new double[stride * (height + 2 * Radius)], new double[stride * (height + 2 * Radius)]);
        for (int y = 0; y < height; y++) weights.AsSpan(At(0, y), width).Fill(1.0 / (width * height));
        gaussian = [.. Enumerable.Range(-stride, 2 * stride).Select(steps =>
            Math.Max(Math.Sqrt(Least), Math.Exp(-Math.Pow(steps / (StepsPerPixel * sigmaPixels), 2) / 2)))];
    }

    /// <summary>The likeliest place in pixels, and its weight, as of the last <see cref="Normalise"/>.</summary>
    public (double X, double Y, double Weight) Best { get; private set; }

    public static int Cell(int x, int y) => Math.Abs(y) * (Radius + 1) + Math.Abs(x);

    /// <summary>The weights round a pixel, summed under a kernel.</summary>
    public double Sum(int pixelX, int pixelY, ReadOnlySpan<double> kernel)
    {
        double sum = 0;
        for (int y = -Radius; y <= Radius; y++)
        {
            for (int x = -Radius; x <= Radius; x++)
                sum += kernel[Cell(x, y)] * weights[At(StepsPerPixel * pixelX + x, StepsPerPixel * pixelY + y)];
        }

        return sum;
    }

    /// <summary>Step 4. The kernel must be the same with its axes exchanged.</summary>
    [MethodImpl(Jit.Hot)]
    public void Convolve(ReadOnlySpan<double> kernel)
    {
        (double[] from, double[] to) = (weights, spare);
        Vector<double> centre = new(kernel[Cell(0, 0)]), near = new(kernel[Cell(1, 0)]), far = new(kernel[Cell(2, 0)]);
        Vector<double> nearCorner = new(kernel[Cell(1, 1)]), farCorner = new(kernel[Cell(2, 2)]);
        Vector<double> knight = new(kernel[Cell(2, 1)]);
        for (int y = 0, one = stride, two = 2 * stride; y < height; y++)
        {
            for (int at = At(0, y), end = at + width; at < end; at += Vector<double>.Count)
            {
                ref double point = ref from[at];
                Vector<double> sum = centre * Vector.LoadUnsafe(ref point)
                    + near * (Pair(ref point, 1) + Pair(ref point, one))
                    + far * (Pair(ref point, 2) + Pair(ref point, two))
                    + nearCorner * (Pair(ref point, one - 1) + Pair(ref point, one + 1))
                    + farCorner * (Pair(ref point, two - 2) + Pair(ref point, two + 2))
                    + knight * (Pair(ref point, one - 2) + Pair(ref point, one + 2)
                        + Pair(ref point, two - 1) + Pair(ref point, two + 1));
                sum.StoreUnsafe(ref to[at]);
            }

            Vector<double>.Zero.CopyTo(to, At(width, y));
        }

        (weights, spare) = (spare, weights);
    }

    /// <summary>Equation 13's numerator.</summary>
    [MethodImpl(Jit.Hot)]
    public void Measure(int pixelX, int pixelY)
    {
        for (int y = 0; y < height; y++)
        {
            double down = gaussian[stride + y - StepsPerPixel * pixelY];
            for (int x = 0; x < width; x += Vector<double>.Count)
            {
                Vector<double> likelihood = down * Load(gaussian, stride + x - StepsPerPixel * pixelX);
                (Load(weights, At(x, y)) * likelihood).StoreUnsafe(ref weights[At(x, y)]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Normalise()
    {
        Vector<double> total = default, greatest = default, least = new(Least);
        for (int at = At(0, 0), end = At(width, height - 1); at < end; at += Vector<double>.Count)
            (total, greatest) = (total + Load(weights, at), Vector.MaxNative(greatest, Load(weights, at)));
        double scale = 1 / Vector.Sum(total), most = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++) most = Math.Max(most, greatest[lane]);
        int best = MemoryMarshal.Cast<double, long>(weights).IndexOf(BitConverter.DoubleToInt64Bits(most)) - At(0, 0);
        Best = ((double)(best % stride) / StepsPerPixel, (double)(best / stride) / StepsPerPixel, most * scale);

        for (int y = 0; y < height; y++)
        {
            for (int at = At(0, y), end = at + width; at < end; at += Vector<double>.Count)
                Vector.MaxNative(Load(weights, at) * scale, least).StoreUnsafe(ref weights[at]);
            Vector<double>.Zero.CopyTo(weights, At(width, y));
        }
    }

    /// <summary>Step 9: moves the weights left, and spreads what falls off over the columns that come in.</summary>
    public void Shift(double pixels)
    {
        int steps = (int)Math.Round(pixels * StepsPerPixel), fresh = Math.Abs(steps);
        if (steps == 0) return;
        double lost = 0;
        for (int y = 0; y < height; y++)
        {
            Span<double> row = weights.AsSpan(At(0, y), width);
            foreach (double weight in row.Slice(steps > 0 ? 0 : width - fresh, fresh)) lost += weight;
            row.Slice(Math.Max(0, steps), width - fresh).CopyTo(row[Math.Max(0, -steps)..]);
        }

        for (int y = 0; y < height; y++)
            weights.AsSpan(At(steps > 0 ? width - fresh : 0, y), fresh).Fill(lost / (fresh * height));
        Normalise();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Load(double[] values, int at) => Vector.LoadUnsafe(ref values[at]);

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Pair(ref double point, nint apart) =>
        Vector.LoadUnsafe(ref Unsafe.Subtract(ref point, apart)) + Vector.LoadUnsafe(ref Unsafe.Add(ref point, apart));

    [MethodImpl(Jit.Inline)]
    private int At(int x, int y) => (y + Radius) * stride + x + Radius;
}
