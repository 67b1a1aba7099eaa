using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>
/// The grid tracker's belief about the target's place, on points half a pixel apart. Only a window round the weights
/// that matter is worked on, so the cost does not grow with the frame. With no window, every place is as likely.
/// </summary>
internal sealed class PositionWeights
{
    public const int StepsPerPixel = 2;

    /// <summary>Weights below this fraction of the greatest are dropped from the window's edges.</summary>
    private const float Negligible = 1e-9f;

    /// <summary>Equation 13's Gaussian has a standard deviation of one step.</summary>
    private const int MeasurementReach = 6;

    private static readonly float[] Measurement =
        [.. Enumerable.Range(0, MeasurementReach + 1).Select(steps => MathF.Exp(-steps * steps / 2f))];

    private readonly MotionModel motion;
    private readonly Rectangle grid;

    // Both are zero outside the window, and have a border as wide as the kernel's radius.
    private Plane weights, spare;
    private Rectangle window;

    public PositionWeights(int width, int height, MotionModel motion)
    {
        this.motion = motion;
        grid = new Rectangle(motion.Radius, motion.Radius, StepsPerPixel * width - 1, StepsPerPixel * height - 1);
        Plane Empty() => new(grid.Right + motion.Radius, grid.Bottom + motion.Radius);
        (weights, spare) = (Empty(), Empty());
    }

    /// <summary>The likeliest place in pixels, with its weight; null while all are as likely.</summary>
    public (double X, double Y, float Weight)? Best { get; private set; }

    /// <summary>The pixels that the target may reach by the next update, and some more.</summary>
    public Rectangle ReachablePixels
    {
        get
        {
            Rectangle steps = Grown();
            return Rectangle.FromLTRB(
                (steps.Left - grid.Left) / StepsPerPixel, (steps.Top - grid.Top) / StepsPerPixel,
                (steps.Right - grid.Left + 1) / StepsPerPixel, (steps.Bottom - grid.Top + 1) / StepsPerPixel);
        }
    }

    public void Forget()
    {
        Erase(weights, window);
        (window, Best) = (Rectangle.Empty, null);
    }

    /// <summary>Equation 20's outer sum, for one pixel.</summary>
    [MethodImpl(Jit.Hot)]
    public float Salience(int pixelX, int pixelY, ReadOnlySpan<float> agreement)
    {
        Point centre = PointOf(pixelX, pixelY);
        var patch = Rectangle.Intersect(window, Around(centre, motion.Radius));
        float sum = 0;
        for (int y = patch.Top; y < patch.Bottom; y++)
        {
            for (int x = patch.Left; x < patch.Right; x++)
                sum += weights[x, y] * agreement[motion.Cell(x - centre.X, y - centre.Y)];
        }

        return sum;
    }

    /// <summary>Step 4, the convolution.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(ReadOnlySpan<float> kernel)
    {
        if (window.IsEmpty) return;
        Rectangle grown = Grown();
        for (int y = grown.Top; y < grown.Bottom; y++)
        {
            VectorRow sums = spare.Vectors(y);
            for (int down = 0; down <= motion.Radius; down++)
            {
                VectorRow above = weights.Vectors(y - down), below = weights.Vectors(y + down);
                for (int across = 0; across <= motion.Radius; across++)
                {
                    float chance = kernel[motion.Cell(across, down)];
                    if (chance < Negligible) continue;

                    // A point on an axis is its own mirror image, and is met twice.
                    var fraction = new Vector<float>(chance * (across == 0 ? 0.5f : 1) * (down == 0 ? 0.5f : 1));
                    for (nint x = grown.Left, end = grown.Right; x < end; x += VectorRow.Step)
                    {
                        sums[x] += fraction
                            * (above[x - across] + above[x + across] + below[x - across] + below[x + across]);
                    }
                }
            }

            sums[grown.Right] = Vector<float>.Zero;
        }

        Adopt(grown);
    }

    /// <summary>Equation 13.</summary>
    [MethodImpl(Jit.Hot)]
    public void Update(int pixelX, int pixelY)
    {
        // Stands for the weights that were dropped, or for the uniform belief.
        const float Elsewhere = 1e-15f;
        Point centre = PointOf(pixelX, pixelY);
        var near = Rectangle.Intersect(grid, Around(centre, MeasurementReach));
        for (int y = near.Top; y < near.Bottom; y++)
        {
            for (int x = near.Left; x < near.Right; x++)
            {
                spare[x, y] = (weights[x, y] + Elsewhere)
                    * Measurement[Math.Abs(x - centre.X)] * Measurement[Math.Abs(y - centre.Y)];
            }
        }

        Adopt(near);
    }

    private static Rectangle Around(Point centre, int radius) =>
        new(centre.X - radius, centre.Y - radius, 2 * radius + 1, 2 * radius + 1);

    private static void Erase(Plane plane, Rectangle area)
    {
        for (int y = area.Top; y < area.Bottom; y++) plane.Row(y).Slice(area.Left, area.Width).Clear();
    }

    private Point PointOf(int pixelX, int pixelY) =>
        new(grid.Left + StepsPerPixel * pixelX, grid.Top + StepsPerPixel * pixelY);

    private Rectangle Grown() => Rectangle.Intersect(grid, Rectangle.Inflate(window, motion.Radius, motion.Radius));

    /// <summary>Takes new weights from this area of the spare plane, normalised and trimmed.</summary>
    [MethodImpl(Jit.Hot)]
    private void Adopt(Rectangle area)
    {
        Forget();
        (weights, spare) = (spare, weights);
        (float total, float greatest) = Measure(area);
        if (greatest == 0) return;

        (int left, int top, int right, int bottom) = (area.Right, area.Bottom, 0, 0);
        (float least, float scale) = (greatest * Negligible, 1 / total);
        for (int y = area.Top; y < area.Bottom; y++)
        {
            Span<float> row = weights.Row(y).Slice(area.Left, area.Width);
            int first = 0, end = row.Length;
            for (; first < end && row[first] < least; first++) row[first] = 0;
            for (; first < end && row[end - 1] < least; end--) row[end - 1] = 0;
            if (first == end) continue;

            (left, right) = (Math.Min(left, area.Left + first), Math.Max(right, area.Left + end));
            (top, bottom) = (Math.Min(top, y), y + 1);
            if (Best is null && Plane.IndexOf(row, greatest) is >= 0 and int x)
            {
                Best = ((double)(area.Left + x - grid.Left) / StepsPerPixel, (double)(y - grid.Top) / StepsPerPixel,
                    greatest * scale);
            }

            VectorRow vectors = weights.Vectors(y);
            for (nint i = area.Left + first; i < area.Left + end; i += VectorRow.Step) vectors[i] *= scale;
        }

        window = Rectangle.FromLTRB(left, top, right, bottom);
    }

    [MethodImpl(Jit.Hot)]
    private (float Total, float Greatest) Measure(Rectangle area)
    {
        Vector<float> total = Vector<float>.Zero, greatest = Vector<float>.Zero;
        for (int y = area.Top; y < area.Bottom; y++)
        {
            VectorRow row = weights.Vectors(y);
            for (nint x = area.Left, end = area.Right; x < end; x += VectorRow.Step)
                (total, greatest) = (total + row[x], Vector.MaxNative(greatest, row[x]));
        }

        return (Vector.Sum(total), VectorRow.Greatest(greatest));
    }
}
