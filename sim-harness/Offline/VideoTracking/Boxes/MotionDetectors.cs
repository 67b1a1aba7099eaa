using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes;

/// <summary>
/// The ranked correlation detectors of Guo 2015, section 4.2: fine photoreceptors on the target, coarser ones
/// round it, and the coarsest over the rest of the frame. A frame costs nothing until it is asked about.
/// </summary>
internal sealed class MotionDetectors
{
    /// <summary>
    /// M: the frames whose mean is the steady part of a photoreceptor's signal. The delay τ is one frame.
    /// </summary>
    private const int SteadyFrames = 2;

    /// <summary>λ₁ and λ₂: the sides of the first two ranks, in target sizes.</summary>
    private const float FirstRankSizes = 1.5f, SecondRankSizes = 2.5f;

    /// <summary>Outputs below this, in grey levels squared, are sensor noise and count as zero.</summary>
    private const float NoiseFloor = 4;

    private readonly Glimpse[] history;
    private readonly int width, height;

    public MotionDetectors(RgbImage first)
    {
        (width, height) = (first.Width, first.Height);
        history = [.. Enumerable.Range(0, SteadyFrames + 2).Select(_ => new Glimpse(first))];
    }

    public void Add(RgbImage frame)
    {
        Glimpse oldest = history[^1];
        Array.Copy(history, 0, history, 1, history.Length - 1);
        history[0] = oldest.Showing(frame);
    }

    /// <summary>Every detector that responds, with the ranks laid out round the target.</summary>
    public List<Response> Respond(Box target)
    {
        Box first = target with { Width = FirstRankSizes * target.Size, Height = FirstRankSizes * target.Size };
        Box second = first.Scaled(SecondRankSizes / FirstRankSizes);
        List<Response> responses = [];
        AddRank(1, first, default, responses);
        AddRank(2, second, first, responses);
        AddRank(3, Box.FromCorner(0, 0, width, height), second, responses);
        return responses;
    }

    [MethodImpl(Jit.Hot)]
    private void AddRank(int rank, Box region, Box hole, List<Response> responses)
    {
        int side = (1 << rank) + 1; // Equation 8.
        (int left, int top) = ((int)Math.Max(0, region.Left), (int)Math.Max(0, region.Top));
        int columns = Math.Min((int)region.Right + side, width) / side - (left + side - 1) / side;
        int rows = Math.Min((int)region.Bottom + side, height) / side - (top + side - 1) / side;
        if (columns < 2 || rows < 2) return;

        var signals = new (float Now, float Delayed)[rows * columns];
        for (int i = 0; i < signals.Length; i++)
            signals[i] = Alternating(left + i % columns * side, top + i / columns * side, side);

        for (int row = 0; row < rows - 1; row++)
        {
            for (int column = 0; column < columns - 1; column++)
            {
                (float x, float y) = (left + (column + 0.5f) * side, top + (row + 0.5f) * side);
                if (x > hole.Left && x < hole.Right && y > hole.Top && y < hole.Bottom) continue;
                int i = row * columns + column;
                Vector2 output =
                    new(Correlate(signals[i], signals[i + 1]), Correlate(signals[i], signals[i + columns]));
                if (output.Length() > NoiseFloor) responses.Add(new Response(x, y, side, output));
            }
        }
    }

    /// <summary>Equation 12: positive for motion from the centre toward its neighbour.</summary>
    private static float Correlate((float Now, float Delayed) centre, (float Now, float Delayed) neighbour) =>
        centre.Delayed * neighbour.Now - centre.Now * neighbour.Delayed;

    /// <summary>Equation 11, for this frame and the one before.</summary>
    [MethodImpl(Jit.Hot)]
    private (float Now, float Delayed) Alternating(int x, int y, int side)
    {
        Span<float> means = stackalloc float[history.Length];
        for (int age = 0; age < means.Length; age++)
            means[age] = history[age].Grey.Sum(x, y, x + side, y + side) / (side * side);
        (float now, float delayed) = (means[0], means[1]);
        for (int age = 1; age <= SteadyFrames; age++)
            (now, delayed) = (now - means[age] / SteadyFrames, delayed - means[age + 1] / SteadyFrames);
        return (now, delayed);
    }

    /// <summary>One detector: its centre and side in pixels, and its horizontal and vertical outputs.</summary>
    internal readonly record struct Response(float X, float Y, int Side, Vector2 Output);

    /// <summary>A frame, summed on first use into a table that is used again for later frames.</summary>
    private sealed class Glimpse(RgbImage frame)
    {
        private SummedArea? grey;
        private bool summed;

        public SummedArea Grey => summed ? grey! : Sum();

        public Glimpse Showing(RgbImage next)
        {
            (frame, summed) = (next, false);
            return this;
        }

        private SummedArea Sum()
        {
            grey ??= new SummedArea(frame.Width, frame.Height);
            var row = new float[frame.Width];
            for (int y = 0; y < frame.Height; y++)
            {
                ReadOnlySpan<byte> rgb = frame.Pixels.AsSpan(y * row.Length * 3);
                for (int x = 0; x < row.Length; x++) row[x] = (rgb[3 * x] + rgb[3 * x + 1] + rgb[3 * x + 2]) * (1f / 3);
                grey.SetRow(y, row);
            }

            summed = true;
            return grey;
        }
    }
}
