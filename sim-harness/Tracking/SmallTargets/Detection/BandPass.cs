using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace BioTrack.Tracking.SmallTargets.Detection;

/// <summary>
/// Equation 1, the photoreceptors' temporal filter, split into partial fractions. As printed it magnifies rounding
/// errors 2,000 times, too much for floats; split, each pole also restates for another rate by itself.
/// </summary>
internal sealed class BandPass
{
    // Table 1, with its rows exchanged: as printed, the filter rings at 500 Hz.
    private static readonly double[] Numerator =
        [0.0001, -0.0012, 0.0063, -0.0222, 0.0609, -0.1013, 0.2363, -0.3313, 0.1524];

    private static readonly double[] Denominator =
        [1, -5.1664, 12.2955, -17.9486, 17.9264, -12.8058, 6.5661, -2.3291, 0.5166, -0.0542];

    private static readonly Mode[] PaperModes = SplitStepResponse();

    /// <summary>Keeps a still picture's states from decaying into denormal numbers, which are slow.</summary>
    private const float Trickle = 1e-20f;

    private readonly (Mode Mode, Plane Real, Plane? Imaginary)[] modes;
    private readonly Plane previous;
    private readonly Plane change;

    public BandPass(int width, int height, Timing timing)
    {
        (previous, change) = (new Plane(width, height), new Plane(width, 1));
        modes = [.. PaperModes.Select(mode => (
            mode.HeldFor(timing.FrameMs), new Plane(width, height), mode.IsReal ? null : new Plane(width, height)))];
    }

    /// <summary>Takes this row to have been in view for ever, so that a film does not begin with a flash.</summary>
    public void Settle(int y, ReadOnlySpan<float> luminance) => luminance.CopyTo(previous.Row(y));

    [MethodImpl(Jit.Hot)]
    public void Filter(int y, VectorRow luminance, VectorRow output)
    {
        int width = previous.Width;
        VectorRow before = previous.Vectors(y), step = change.Vectors(0);
        for (nint x = 0; x < width; x += VectorRow.Step)
        {
            step[x] = luminance[x] - before[x] + new Vector<float>(Trickle);
            before[x] = luminance[x];
            output[x] = Vector<float>.Zero;
        }

        foreach (ref readonly (Mode Mode, Plane Real, Plane? Imaginary) state in modes.AsSpan())
        {
            if (state.Imaginary is null) Decay(state.Mode, state.Real.Vectors(y), step, output, width);
            else Ring(state.Mode, state.Real.Vectors(y), state.Imaginary.Vectors(y), step, output, width);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Decay(in Mode mode, VectorRow state, VectorRow step, VectorRow output, int width)
    {
        Vector<float> pole = new((float)mode.Pole.Real), gain = new((float)mode.Gain.Real);
        for (nint x = 0; x < width; x += VectorRow.Step)
            output[x] += state[x] = Vector.MultiplyAddEstimate(pole, state[x], gain * step[x]);
    }

    [MethodImpl(Jit.Inline)]
    private static void Ring(
        in Mode mode, VectorRow real, VectorRow imaginary, VectorRow step, VectorRow output, int width)
    {
        Vector<float> keep = new((float)mode.Pole.Real), turn = new((float)mode.Pole.Imaginary), unturn = -turn;
        Vector<float> realGain = new((float)mode.Gain.Real), imaginaryGain = new((float)mode.Gain.Imaginary);
        for (nint x = 0; x < width; x += VectorRow.Step)
        {
            Vector<float> a = real[x], b = imaginary[x], input = step[x];
            imaginary[x] = Vector.MultiplyAddEstimate(
                keep, b, Vector.MultiplyAddEstimate(turn, a, imaginaryGain * input));
            output[x] += real[x] = Vector.MultiplyAddEstimate(
                keep, a, Vector.MultiplyAddEstimate(unturn, b, realGain * input));
        }
    }

    private static Mode[] SplitStepResponse()
    {
        Polynomial above = new(Numerator.Reverse()), below = new(Denominator.Reverse());
        Complex Gain(Complex pole) => above.Evaluate(pole) / below.Differentiate().Evaluate(pole) / (pole - 1);

        // One pole of a conjugate pair stands for both.
        return [.. below.Roots().Where(pole => pole.Imaginary >= 0)
            .Select(pole => new Mode(pole, Gain(pole) * (pole.Imaginary > 0 ? 2 : 1)))];
    }

    /// <summary>Adds the real part of Gain × Poleᵏ to the output, k frames after a unit step in luminance.</summary>
    private readonly record struct Mode(Complex Pole, Complex Gain)
    {
        public bool IsReal => Pole.Imaginary == 0;

        /// <summary>As if each frame were shown for so long at 1 kHz, and the output averaged over that time.</summary>
        public Mode HeldFor(double milliseconds)
        {
            var pole = Complex.Pow(Pole, milliseconds);
            return new Mode(pole, Gain * (1 - pole) / (milliseconds * (1 - Pole)));
        }
    }
}
