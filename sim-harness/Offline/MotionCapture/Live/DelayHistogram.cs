namespace BioTrack.MotionCapture.Live;

/// <summary>The time from a frame to its estimates, in milliseconds.</summary>
internal sealed record DelaySummary(double Median, double P95, double P99, double Max);

/// <summary>Counts delays in constant memory, however long the run.</summary>
internal sealed class DelayHistogram
{
    // Each bin is 1% wider than the last, from 0.1 ms to over an hour.
    private const double LeastMs = 0.1, BinRatio = 1.01;
    private const int Bins = 1800;

    private readonly long[] counts = new long[Bins];
    private long total;
    private double maxMs;

    public void Add(double delayMs)
    {
        counts[(int)Math.Clamp(Math.Ceiling(Math.Log(Math.Max(1, delayMs / LeastMs), BinRatio)), 0, Bins - 1)]++;
        (total, maxMs) = (total + 1, Math.Max(maxMs, delayMs));
    }

    /// <summary>Null before the first frame.</summary>
    public DelaySummary? Summary() =>
        total == 0 ? null : new(Quantile(0.5), Quantile(0.95), Quantile(0.99), Math.Round(maxMs, 1));

    private double Quantile(double fraction)
    {
        int bin = 0;
        for (long below = counts[0]; below < fraction * total && bin < Bins - 1; below += counts[bin]) bin++;
        return Math.Round(Math.Min(maxMs, LeastMs * Math.Pow(BinRatio, bin)), 1);
    }
}
