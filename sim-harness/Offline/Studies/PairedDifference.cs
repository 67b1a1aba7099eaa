using MathNet.Numerics.Statistics;

namespace BioTrack.Studies;

/// <summary>
/// How far one method is ahead of another on the same trials, with the half-width of the 95% interval.
/// </summary>
internal readonly record struct PairedDifference(double Mean, double Margin)
{
    private const double Deviations = 1.96;

    public bool IsClear => Mean > Margin;

    public static PairedDifference Of(IEnumerable<double> first, IEnumerable<double> second)
    {
        double[] differences = [.. first.Zip(second, (a, b) => a - b)];
        return new PairedDifference(
            differences.Mean(), Deviations * differences.StandardDeviation() / Math.Sqrt(differences.Length));
    }

    /// <summary>For a difference in fractions of 1.</summary>
    public override string ToString() => $"{100 * Mean:0.0} ± {100 * Margin:0.0} points";
}
