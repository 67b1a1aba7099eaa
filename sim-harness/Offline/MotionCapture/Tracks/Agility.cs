namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// How sharply an object is manoeuvring, as probabilities over a ladder of process noises. One fixed Q either blurs a
/// walking fly or loses it at take-off. The rungs are in pixels a frame, so they fit any arena and any frame rate.
/// </summary>
internal sealed class Agility
{
    // The chances of the next frame's rung: to stay, to step down or up, or to be any other.
    private const double Stay = 0.8, Down = 0.25, Up = 0.04, Leap = 0.002;

    private readonly double[] chances = [.. Enumerable.Repeat(1.0 / JoltPixels.Length, JoltPixels.Length)];

    public static ReadOnlySpan<double> JoltPixels => [0.15, 0.6, 2.5, 10, 40];

    /// <summary>The expected process noise, in pixels squared.</summary>
    public double Variance
    {
        get
        {
            double sum = 0;
            for (int rung = 0; rung < chances.Length; rung++) sum += chances[rung] * Math.Pow(JoltPixels[rung], 2);
            return sum;
        }
    }

    public double LogChance(int rung) => Math.Log(chances[rung]);

    public void Predict()
    {
        Span<double> next = stackalloc double[chances.Length];
        for (int from = 0; from < chances.Length; from++)
            for (int to = 0; to < chances.Length; to++)
                next[to] += chances[from] * (to - from) switch { 0 => Stay, -1 => Down, 1 => Up, _ => Leap };
        Normalise(next);
    }

    /// <summary>Bayes' rule. Returns the log evidence over all rungs.</summary>
    public double Update(ReadOnlySpan<double> logEvidence)
    {
        double greatest = double.NegativeInfinity;
        foreach (double evidence in logEvidence) greatest = Math.Max(greatest, evidence);
        for (int rung = 0; rung < chances.Length; rung++) chances[rung] *= Math.Exp(logEvidence[rung] - greatest);
        return greatest + Math.Log(Normalise(chances));
    }

    private double Normalise(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        foreach (double weight in weights) sum += weight;
        for (int rung = 0; rung < chances.Length; rung++) chances[rung] = weights[rung] / sum;
        return sum;
    }
}
