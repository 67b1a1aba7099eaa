using System.Numerics;
using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking.SmallTargets.Detection;

/// <summary>The ON or the OFF pathway, a row at a time: rectify, adapt, inhibit and delay (equations 3 to 7).</summary>
/// <param name="sign">1 for ON, −1 for OFF.</param>
internal sealed class Channel(int width, int height, float sign, Timing timing)
{
    /// <summary>Stands in for zero, so that states never decay into denormal numbers, which are slow.</summary>
    private const float Floor = 1e-16f;

    /// <summary>Inhibition needs five rows at once. A power of two makes their place cheap to find.</summary>
    private const int RecentRows = 8;

    private const double RiseMs = 10, FallMs = 100, DelayPole = 49.0 / 51;

    private readonly float rise = timing.RateOfLag(RiseMs), fall = timing.RateOfLag(FallMs);
    private readonly float delayRate = timing.Rate(DelayPole);
    private readonly Plane level = new(width, height), delay = new(width, height);
    private readonly Plane adapted = new(width, RecentRows), sums = new(width, 2), inhibited = new(width, 1);

    /// <summary>The row that was last inhibited.</summary>
    public VectorRow Output => inhibited.Vectors(0);

    [MethodImpl(Jit.Hot)]
    public void Adapt(int y, VectorRow contrast)
    {
        Vector<float> floor = new(Floor), signs = new(sign), rises = new(rise), falls = new(fall);
        VectorRow levels = level.Vectors(y), output = Recent(y);
        for (nint x = 0, end = width; x < end; x += VectorRow.Step)
        {
            Vector<float> excess = Vector.MaxNative(contrast[x] * signs, floor) - levels[x];

            // Rising is the faster, so the greater product is the one that equation 5 picks.
            levels[x] += Vector.MaxNative(excess * rises, excess * falls);
            output[x] = Vector.MaxNative(excess, floor);
        }
    }

    /// <summary>Equation 6, once the two rows below have been adapted.</summary>
    [MethodImpl(Jit.Hot)]
    public void Inhibit(int y)
    {
        VectorRow top = Recent(y - 2), above = Recent(y - 1), centre = Recent(y);
        VectorRow below = Recent(y + 1), bottom = Recent(y + 2), ends = sums.Vectors(0), sides = sums.Vectors(1);
        for (nint x = 0, end = width; x < end; x += VectorRow.Step)
            sides[x] = (ends[x] = top[x] + bottom[x]) + (above[x] + centre[x] + below[x]);
        sums.ExtendRow(0);
        sums.ExtendRow(1);

        Vector<float> floor = new(Floor);
        VectorRow output = Output;
        for (nint x = 0, end = width; x < end; x += VectorRow.Step)
        {
            Vector<float> ring = sides[x - 2] + sides[x + 2] + (ends[x - 1] + ends[x] + ends[x + 1]);
            output[x] = Vector.MaxNative(centre[x] + centre[x] - ring, floor);
        }
    }

    /// <summary>Delays this channel's output by equation 7, multiplies it by the other's and adds that on.</summary>
    [MethodImpl(Jit.Hot)]
    public void Correlate(int y, Channel other, VectorRow response)
    {
        const float Silence = 1e-12f;
        Vector<float> gain = new(delayRate / 2), pole = new(1 - delayRate), silence = new(Silence);
        VectorRow state = delay.Vectors(y), mine = Output, theirs = other.Output;
        for (nint x = 0, end = width; x < end; x += VectorRow.Step)
        {
            Vector<float> input = gain * mine[x], delayed = input + state[x], product = delayed * theirs[x];
            state[x] = Vector.MultiplyAddEstimate(pole, delayed, input);
            response[x] += product & Vector.GreaterThan<float>(product, silence);
        }
    }

    [MethodImpl(Jit.Inline)]
    private VectorRow Recent(int y) => adapted.Vectors(Math.Clamp(y, 0, height - 1) & (RecentRows - 1));
}
