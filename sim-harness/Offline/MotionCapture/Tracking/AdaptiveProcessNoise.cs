namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// How sharply an object is manoeuvring, as probabilities over several levels of process noise. One fixed Q either
/// blurs a walking fly or loses it at take-off. The levels are in pixels a frame, so they fit any arena and any frame
/// rate.
/// </summary>
internal sealed class AdaptiveProcessNoise
{
    // The probabilities of the next frame's level: to stay, to step down or up, or to be any other.
    private const double Stay = 0.8, Down = 0.25, Up = 0.04, Jump = 0.002;

    private readonly double[] probabilities = [.. Enumerable.Repeat(1.0 / SigmaPixels.Length, SigmaPixels.Length)];

    public static ReadOnlySpan<double> SigmaPixels => [0.15, 0.6, 2.5, 10, 40];

    /// <summary>The expected process noise, in pixels squared.</summary>
    public double Variance
    {
        get
        {
            double sum = 0;
            for (int level = 0; level < probabilities.Length; level++)
                sum += probabilities[level] * Math.Pow(SigmaPixels[level], 2);
            return sum;
        }
    }

    public double LogProbability(int level) => Math.Log(probabilities[level]);

    public void Predict()
    {
        Span<double> next = stackalloc double[probabilities.Length];
        for (int from = 0; from < probabilities.Length; from++)
            for (int to = 0; to < probabilities.Length; to++)
                next[to] += probabilities[from] * (to - from) switch { 0 => Stay, -1 => Down, 1 => Up, _ => Jump };
        Normalise(next);
    }

    /// <summary>Bayes' rule. Returns the log evidence over all levels.</summary>
    public double Update(ReadOnlySpan<double> logLikelihoods)
    {
        double greatest = double.NegativeInfinity;
        foreach (double logLikelihood in logLikelihoods) greatest = Math.Max(greatest, logLikelihood);
        for (int level = 0; level < probabilities.Length; level++)
            probabilities[level] *= Math.Exp(logLikelihoods[level] - greatest);
        return greatest + Math.Log(Normalise(probabilities));
    }

    private double Normalise(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        foreach (double weight in weights) sum += weight;
        for (int level = 0; level < probabilities.Length; level++) probabilities[level] = weights[level] / sum;
        return sum;
    }
}
