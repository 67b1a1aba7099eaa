using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// The two-dimensional Fourier transform of 32 real channels at once. FFT libraries take one channel at a time;
/// with a channel in each SIMD lane every butterfly fills the registers and nothing is shuffled.
/// A map holds one <see cref="ComplexVector"/> a cell, with sixteen channels as real parts and sixteen as imaginary.
/// A spectrum holds two a frequency, one for each sixteen, and only the half that symmetry does not repeat.
/// </summary>
internal sealed class ChannelFourier
{
    private readonly int side;
    private readonly (float Sin, float Cos)[] turns;
    private readonly ComplexVector[] grid, line;

    /// <param name="side">Cells along each side: an even product of twos and threes.</param>
    public ChannelFourier(int side)
    {
        this.side = side;
        turns = [.. Enumerable.Range(0, side).Select(k => float.SinCosPi(-2f * k / side))];
        (grid, line) = (new ComplexVector[side * side], new ComplexVector[side]);
    }

    public int Frequencies => side * (side / 2 + 1);

    public ComplexVector[] NewSpectrum() => new ComplexVector[2 * Frequencies];

    [MethodImpl(Jit.Hot)]
    public void Forward(ReadOnlySpan<ComplexVector> map, Span<ComplexVector> spectrum)
    {
        Transform(map, grid);
        for (int k = 0; k < Frequencies; k++)
        {
            ComplexVector packed = grid[k], mirrored = grid[Mirror(k)].Conjugate;
            spectrum[2 * k] = (packed + mirrored) * 0.5f;
            spectrum[2 * k + 1] = (mirrored - packed).TimesI * 0.5f;
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Inverse(ReadOnlySpan<ComplexVector> spectrum, Span<ComplexVector> map)
    {
        // The inverse is the forward transform of the spectrum with its frequencies negated.
        float scale = 1f / grid.Length;
        for (int k = 0; k < Frequencies; k++)
        {
            ComplexVector first = spectrum[2 * k] * scale, second = spectrum[2 * k + 1] * scale;
            grid[k] = first.Conjugate + second.Conjugate.TimesI;
            grid[Mirror(k)] = first + second.TimesI;
        }

        Transform(grid, map);
    }

    [MethodImpl(Jit.Inline)]
    private int Mirror(int k)
    {
        (int row, int column) = Math.DivRem(k, side);
        return (row == 0 ? 0 : side - row) * side + (column == 0 ? 0 : side - column);
    }

    [MethodImpl(Jit.Hot)]
    private void Transform(ReadOnlySpan<ComplexVector> from, Span<ComplexVector> to)
    {
        for (int row = 0; row < side; row++)
        {
            Split(from[(row * side)..], 1, line);
            line.CopyTo(to[(row * side)..]);
        }

        for (int column = 0; column < side; column++)
        {
            Split(to[column..], side, line);
            for (int row = 0; row < side; row++) to[row * side + column] = line[row];
        }
    }

    /// <summary>
    /// Cooley and Tukey's decimation in time, of the values that lie <paramref name="stride"/> apart.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Split(ReadOnlySpan<ComplexVector> from, int stride, Span<ComplexVector> to)
    {
        int radix = to.Length % 2 == 0 ? 2 : 3, part = to.Length / radix;
        for (int i = 0; i < radix; i++)
        {
            if (part == 1) to[i] = from[i * stride];
            else Split(from[(i * stride)..], stride * radix, to.Slice(i * part, part));
        }

        if (radix == 2) JoinHalves(to, part);
        else JoinThirds(to, part);
    }

    [MethodImpl(Jit.Hot)]
    private void JoinHalves(Span<ComplexVector> values, int half)
    {
        int step = side / values.Length;
        for (int k = 0; k < half; k++)
        {
            (float sin, float cos) = turns[k * step];
            ComplexVector even = values[k], odd = values[k + half].Times(cos, sin);
            values[k] = even + odd;
            values[k + half] = even - odd;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void JoinThirds(Span<ComplexVector> values, int third)
    {
        int step = side / values.Length;
        float sinOfThird = turns[side / 3].Sin;
        for (int k = 0; k < third; k++)
        {
            ComplexVector a = values[k];
            ComplexVector b = values[k + third].Times(turns[k * step].Cos, turns[k * step].Sin);
            ComplexVector c = values[k + 2 * third].Times(turns[2 * k * step].Cos, turns[2 * k * step].Sin);
            ComplexVector middle = a - (b + c) * 0.5f, aside = (b - c).TimesI * sinOfThird;
            values[k] = a + b + c;
            values[k + third] = middle + aside;
            values[k + 2 * third] = middle - aside;
        }
    }
}
