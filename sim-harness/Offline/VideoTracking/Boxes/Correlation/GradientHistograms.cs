using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// Felzenszwalb's histograms of oriented gradients (HOG) for a patch. Of each cell's 32 channels they fill 28:
/// 18 directions, 9 orientations without sign, and the sum of those. The other four are left at zero.
/// </summary>
internal sealed class GradientHistograms(int columns, int rows)
{
    public const int CellPixels = 4, Channels = 32, ChannelsFilled = EnergyChannel + 1;

    private const int Orientations = 9, Directions = 2 * Orientations, EnergyChannel = Directions + Orientations;

    /// <summary>
    /// No direction may hold more of a block's gradient than this, so that one hard edge does not rule.
    /// </summary>
    private const float Clip = 0.2f;

    /// <summary>
    /// Added to a block's squared gradient, so that noise on a flat surface is not raised to an edge.
    /// </summary>
    private const float FlatEnergy = 100;

    private static readonly (float Sin, float Cos)[] Axes =
        [.. Enumerable.Range(0, Orientations).Select(axis => float.SinCosPi((float)axis / Orientations))];

    // These have a border of one cell.
    private readonly float[] votes = new float[(columns + 2) * (rows + 2) * Channels];
    private readonly float[] energies = new float[(columns + 2) * (rows + 2)];
    private readonly float[] blockGains = new float[(columns + 2) * (rows + 2)];

    private readonly float[] strengths = new float[columns * CellPixels + Vector<float>.Count];
    private readonly int[] directions = new int[columns * CellPixels + Vector<float>.Count];

    public void Describe(ImagePatch patch, Span<float> cells)
    {
        Array.Clear(votes);
        for (int y = 1; y < patch.Height - 1; y++)
        {
            FindGradients(patch, y);
            Vote(y, patch.Width);
        }

        MeasureBlocks();
        Normalise(cells);
    }

    [MethodImpl(Jit.Inline)]
    private static void KeepStronger(float[] plane, int at, int width, ref Vector<float> dx, ref Vector<float> dy)
    {
        Vector<float> across = new Vector<float>(plane, at + 1) - new Vector<float>(plane, at - 1);
        Vector<float> down = new Vector<float>(plane, at + width) - new Vector<float>(plane, at - width);
        Vector<int> stronger = Vector.GreaterThan(across * across + down * down, dx * dx + dy * dy);
        dx = Vector.ConditionalSelect(stronger, across, dx);
        dy = Vector.ConditionalSelect(stronger, down, dy);
    }

    [MethodImpl(Jit.Hot)]
    private void FindGradients(ImagePatch patch, int y)
    {
        for (int x = 0; x < patch.Width; x += Vector<float>.Count)
        {
            Vector<float> dx = default, dy = default, best = default;
            int at = patch.IndexOf(x, y);
            KeepStronger(patch.Red, at, patch.Width, ref dx, ref dy);
            KeepStronger(patch.Green, at, patch.Width, ref dx, ref dy);
            KeepStronger(patch.Blue, at, patch.Width, ref dx, ref dy);

            Vector<int> direction = default;
            for (int axis = 0; axis < Orientations; axis++)
            {
                Vector<float> along = dx * Axes[axis].Cos + dy * Axes[axis].Sin;
                Vector<int> backwards = Vector.LessThan(along, Vector<float>.Zero) & new Vector<int>(Orientations);
                Vector<int> closer = Vector.GreaterThan(Vector.Abs(along), best);
                direction = Vector.ConditionalSelect(closer, new Vector<int>(axis) + backwards, direction);
                best = Vector.MaxNative(best, Vector.Abs(along));
            }

            best.CopyTo(strengths, x);
            direction.CopyTo(directions, x);
        }
    }

    /// <summary>Each pixel shares its vote among the four nearest cells.</summary>
    [MethodImpl(Jit.Hot)]
    private void Vote(int y, int width)
    {
        int rowLength = (columns + 2) * Channels;
        (int row, float lowerFraction) = Straddle(y);
        Span<float> upper = votes.AsSpan(row * rowLength, rowLength),
            lower = votes.AsSpan((row + 1) * rowLength, rowLength);
        for (int x = 1; x < width - 1; x++)
        {
            (int column, float rightFraction) = Straddle(x);
            int at = column * Channels + directions[x];
            float right = strengths[x] * rightFraction, left = strengths[x] - right;
            upper[at] += left * (1 - lowerFraction);
            upper[at + Channels] += right * (1 - lowerFraction);
            lower[at] += left * lowerFraction;
            lower[at + Channels] += right * lowerFraction;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static (int FirstCell, float SecondFraction) Straddle(int pixel)
    {
        (uint cell, uint offset) = Math.DivRem((uint)pixel + CellPixels / 2, CellPixels);
        return ((int)cell, ((int)offset + 0.5f) / CellPixels);
    }

    [MethodImpl(Jit.Hot)]
    private void MeasureBlocks()
    {
        for (int cell = 0; cell < energies.Length; cell++)
        {
            Span<float> channels = votes.AsSpan(cell * Channels, Channels);
            float energy = 0;
            for (int axis = 0; axis < Orientations; axis++)
            {
                float both = channels[Directions + axis] = channels[axis] + channels[axis + Orientations];
                energy += both * both;
            }

            energies[cell] = energy;
        }

        for (int cell = 0, below = columns + 2; below + 1 < energies.Length; cell++, below++)
        {
            float energy = energies[cell] + energies[cell + 1] + energies[below] + energies[below + 1];
            blockGains[cell] = 1 / MathF.Sqrt(energy + FlatEnergy);
        }
    }

    /// <summary>Each cell is scaled by each of the four 2 × 2 blocks that hold it, clipped, and summed.</summary>
    [MethodImpl(Jit.Hot)]
    private void Normalise(Span<float> cells)
    {
        ReadOnlySpan<Vector512<float>> from = MemoryMarshal.Cast<float, Vector512<float>>(votes);
        Span<Vector512<float>> to = MemoryMarshal.Cast<float, Vector512<float>>(cells);
        Vector512<float> clip = Vector512.Create(Clip);
        for (int cell = 0; cell < columns * rows; cell++)
        {
            int own = (cell / columns + 1) * (columns + 2) + cell % columns + 1, above = own - columns - 2;
            for (int half = 0; half < 2; half++)
            {
                Vector512<float> counts = from[2 * own + half];
                to[2 * cell + half] = Vector512.MinNative(counts * blockGains[own], clip)
                    + Vector512.MinNative(counts * blockGains[own - 1], clip)
                    + Vector512.MinNative(counts * blockGains[above], clip)
                    + Vector512.MinNative(counts * blockGains[above - 1], clip);
            }

            cells[cell * Channels + EnergyChannel] = Vector512.Sum(to[2 * cell] + to[2 * cell + 1]) / Orientations;
        }
    }
}
