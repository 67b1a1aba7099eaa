using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>p(z | v): how likely each strength of response is at each speed, measured as in section 3.3.</summary>
internal sealed class ObservationModel
{
    public const int Bins = 51;
    public const int PaperSweeps = 24;
    public const float BinWidth = 0.01f;

    private const int Width = 40, Height = 20;
    private const double TurnDegrees = 15, TurnDegreesPerSecond = 60;
    private static readonly int[] TargetRows = [4, 10, 16];

    private readonly float[][] likelihoods;

    /// <param name="histograms">For each of <see cref="Speeds"/>, the fraction of responses in each bin.</param>
    public ObservationModel(double[][] histograms)
    {
        Histograms = histograms;
        likelihoods = [.. Enumerable.Range(0, Bins).Select(bin =>
        {
            var curve = MathNet.Numerics.Interpolate.Linear(Speeds, histograms.Select(fractions => fractions[bin]));
            return SpeedWeights.Tabulate(speed => curve.Interpolate(Math.Clamp(speed, Speeds[0], Speeds[^1])));
        })];
    }

    /// <summary>The speeds measured, in pixels a second. Those between are interpolated.</summary>
    public static IReadOnlyList<double> Speeds { get; } = [20, 40, 60, 80, 110, 150, 200, 280, 400, 560, 800];

    public IReadOnlyList<double[]> Histograms { get; }

    public static int BinOf(float response) => (int)Math.Min(Bins - 1, response / BinWidth);

    /// <summary>Flies black targets across the scenery, at each speed and on as many stretches of it.</summary>
    public static ObservationModel Measure(Scenery scenery, Timing timing, int sweeps = PaperSweeps) =>
        new([.. Speeds.AsParallel().AsOrdered().Select(speed => Histogram(scenery, timing, sweeps, speed))]);

    /// <summary>The likelihood of a response in this bin, at each speed of <see cref="SpeedWeights"/>.</summary>
    public float[] Likelihood(int bin) => likelihoods[bin];

    private static double[] Histogram(Scenery scenery, Timing timing, int sweeps, double speed)
    {
        // The places where the targets alone, on white, give a clear response.
        (int X, int Y)[][] places = [.. Sweep(scenery.Blanked, 0, timing, speed).Select(sum => (
            from y in Enumerable.Range(0, Height)
            where sum.RowMaximum(y) > BinWidth
            from x in Enumerable.Range(0, Width)
            where sum[x, y] > BinWidth
            select (x, y)).ToArray())];

        // One count spread over all bins, so that no response rules a speed out for good.
        double[] counts = [.. Enumerable.Repeat(1.0 / Bins, Bins)];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            IEnumerable<Plane> sums = Sweep(scenery, 360.0 * sweep / sweeps, timing, speed);
            foreach ((Plane sum, (int X, int Y)[] at) in sums.Zip(places))
            {
                foreach ((int x, int y) in at) counts[BinOf(sum[x, y])]++;
            }
        }

        double total = counts.Sum();
        return [.. counts.Select(count => count / total)];
    }

    /// <summary>Turns to a heading, halts, and then gives the summed responses while three targets cross.</summary>
    private static IEnumerable<Plane> Sweep(Scenery scenery, double heading, Timing timing, double speed)
    {
        var estmd = new DenseEstmd(Width, Height, timing);
        var responses = new ResponseSum(Width, Height, timing);
        Plane view = new(Width, Height), still = new(Width, Height);
        double frameSeconds = timing.FrameMs / 1000;
        for (double left = TurnDegrees; left > 0; left -= TurnDegreesPerSecond * frameSeconds)
        {
            scenery.Draw(view, heading - left);
            estmd.Step(view);
        }

        scenery.Draw(still, heading);
        for (double x = 0; x < Width; x += speed * frameSeconds)
        {
            still.CopyTo(view);
            foreach (int y in TargetRows) scenery.Spots.Draw(view, x, y, 0);
            estmd.Step(view);
            if (responses.Add(estmd.Response)) yield return responses.Sum;
        }
    }
}
