using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace BioTrack.VideoTracking.SmallTargets.Detection;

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

    private static readonly PartialFraction[] PaperTerms = SplitStepResponse();

    /// <summary>Keeps a still picture's states from decaying into denormal numbers, which are slow.</summary>
    private const float Trickle = 1e-20f;

    /// <summary>The previous luminance, one real pole and four complex ones.</summary>
    private const int StatesPerPixel = 10;

    // All states of one vector of pixels lie together, so that memory is read as a single stream.
    private readonly Plane states;
    private readonly Section[] sections;
    private readonly int width;

    public BandPass(int width, int height, Timing timing)
    {
        this.width = width;
        states = new Plane(StatesPerPixel * (int)Math.Ceiling((double)width / VectorRow.Step) * VectorRow.Step, height);
        sections = [.. PaperTerms.Select(term => new Section(term.HeldFor(timing.FrameMs)))];
    }

    /// <summary>Takes this row to have been in view for ever, so that a video does not begin with a flash.</summary>
    public void Settle(int y, VectorRow luminance)
    {
        VectorRow row = states.Vectors(y);
        for (nint x = 0; x < width; x += VectorRow.Step) row[StatesPerPixel * x] = luminance[x];
    }

    [MethodImpl(Jit.Hot)]
    public void Filter(int y, VectorRow luminance, VectorRow output)
    {
        VectorRow row = states.Vectors(y);
        Section[] all = sections;
        int step = VectorRow.Step;
        for (nint x = 0, end = width; x < end; x += step)
        {
            VectorRow state = row.From(StatesPerPixel * x);
            Vector<float> now = luminance[x], change = now - state[0] + new Vector<float>(Trickle);
            state[0] = now;
            output[x] = all[0].Decay(state.From(step), change)
                + all[1].Ring(state.From(2 * step), change) + all[2].Ring(state.From(4 * step), change)
                + all[3].Ring(state.From(6 * step), change) + all[4].Ring(state.From(8 * step), change);
        }
    }

    private static PartialFraction[] SplitStepResponse()
    {
        Polynomial above = new(Numerator.Reverse()), below = new(Denominator.Reverse());
        Complex Gain(Complex pole) => above.Evaluate(pole) / below.Differentiate().Evaluate(pole) / (pole - 1);

        // One pole of a conjugate pair stands for both. The real pole comes first.
        return [.. below.Roots().Where(pole => pole.Imaginary >= 0).OrderBy(pole => pole.Imaginary)
            .Select(pole => new PartialFraction(pole, Gain(pole) * (pole.Imaginary > 0 ? 2 : 1)))];
    }

    /// <summary>Adds the real part of Gain × Poleᵏ to the output, k frames after a unit step in luminance.</summary>
    private readonly record struct PartialFraction(Complex Pole, Complex Gain)
    {
        /// <summary>As if each frame were shown for so long at 1 kHz, and the output averaged over that time.</summary>
        public PartialFraction HeldFor(double milliseconds)
        {
            var pole = Complex.Pow(Pole, milliseconds);
            return new PartialFraction(pole, Gain * (1 - pole) / (milliseconds * (1 - Pole)));
        }
    }

    /// <summary>A term's recursion: state = pole × state + gain × change.</summary>
    private readonly struct Section(PartialFraction term)
    {
        private readonly Vector<float> keep = new((float)term.Pole.Real), turn = new((float)term.Pole.Imaginary);
        private readonly Vector<float> realGain = new((float)term.Gain.Real);
        private readonly Vector<float> imaginaryGain = new((float)term.Gain.Imaginary);

        [MethodImpl(Jit.Inline)]
        public Vector<float> Decay(VectorRow state, Vector<float> change) =>
            state[0] = Vector.MultiplyAddEstimate(keep, state[0], realGain * change);

        [MethodImpl(Jit.Inline)]
        public Vector<float> Ring(VectorRow state, Vector<float> change)
        {
            Vector<float> real = state[0], imaginary = state[VectorRow.Step];
            state[VectorRow.Step] = Vector.MultiplyAddEstimate(
                keep, imaginary, Vector.MultiplyAddEstimate(turn, real, imaginaryGain * change));
            return state[0] = Vector.MultiplyAddEstimate(keep, real, realGain * change) - turn * imaginary;
        }
    }
}
