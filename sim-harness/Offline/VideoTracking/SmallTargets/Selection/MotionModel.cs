using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Where each group of speeds can take a target between updates, in half-pixel steps.</summary>
internal sealed class MotionModel
{
    private const int Directions = 64;

    /// <summary>The paper's patch of 5 × 5 pixels reaches 2 pixels in 4 ms.</summary>
    private const double StepsPerSecond = 1000;

    private readonly Plane landings;
    private readonly (int First, int End)[] masks;

    public MotionModel(double seconds)
    {
        Radius = (int)Math.Ceiling(StepsPerSecond * seconds - 1e-9);
        double stepsPerGroup = PositionWeights.StepsPerPixel * SpeedWeights.GroupSize * SpeedWeights.Interval * seconds;
        landings = new Plane(Cells, SpeedWeights.Groups);
        for (int group = 0; group < SpeedWeights.Groups; group++)
            Land(landings.Row(group), (group + 0.5) * stepsPerGroup);

        // Equation 21: from a grid point to the nearest and the furthest part of a pixel, which is two steps wide.
        int Group(double x, double y) => (int)Math.Min(SpeedWeights.Groups - 1, double.Hypot(x, y) / stepsPerGroup);
        masks = [.. from y in Enumerable.Range(0, Radius + 1)
                    from x in Enumerable.Range(0, Radius + 1)
                    select (Group(Math.Max(0, x - 1), Math.Max(0, y - 1)), Group(x + 1, y + 1) + 1)];
    }

    public int Radius { get; }

    /// <summary>Kernels are symmetrical, so only the quarter from 0 to the radius on both axes is kept.</summary>
    public int Cells => (Radius + 1) * (Radius + 1);

    [MethodImpl(Jit.Inline)]
    public int Cell(int x, int y) => Math.Abs(y) * (Radius + 1) + Math.Abs(x);

    /// <summary>Equation 22: the chance of each move, in the single row of the kernel.</summary>
    [MethodImpl(Jit.Hot)]
    public void Kernel(ReadOnlySpan<float> groupWeights, Plane kernel)
    {
        kernel.Clear();
        VectorRow sums = kernel.Vectors(0);
        for (int group = 0; group < groupWeights.Length; group++)
        {
            VectorRow landing = landings.Vectors(group);
            for (nint i = 0, end = Cells; i < end; i += VectorRow.Step) sums[i] += landing[i] * groupWeights[group];
        }
    }

    /// <summary>Equation 20's inner sum: for each offset, the weight of the speeds that cover it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Agreement(ReadOnlySpan<float> groupWeights, Span<float> agreement)
    {
        Span<double> below = stackalloc double[SpeedWeights.Groups + 1];
        for (int group = 0; group < groupWeights.Length; group++) below[group + 1] = below[group] + groupWeights[group];
        for (int i = 0; i < masks.Length; i++) agreement[i] = (float)(below[masks[i].End] - below[masks[i].First]);
    }

    /// <summary>Shares a move of this length, in any direction, among the grid points round its end.</summary>
    private void Land(Span<float> chances, double steps)
    {
        for (int direction = 0; direction < Directions; direction++)
        {
            (double sin, double cos) = double.SinCosPi((direction + 0.5) / Directions / 2);
            (double endX, double endY) = (Math.Min(Radius, steps * cos), Math.Min(Radius, steps * sin));
            for (int y = (int)endY; y <= Math.Ceiling(endY); y++)
            {
                for (int x = (int)endX; x <= Math.Ceiling(endX); x++)
                {
                    int mirrorImages = (x == 0 ? 1 : 2) * (y == 0 ? 1 : 2);
                    double fraction = (1 - Math.Abs(x - endX)) * (1 - Math.Abs(y - endY));
                    chances[Cell(x, y)] += (float)(fraction / Directions / mirrorImages);
                }
            }
        }
    }
}
