using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>A measured value with its 95% confidence interval.</summary>
internal readonly record struct IntervalEstimate(double Value, double Low, double High)
{
    private const double Z = 1.959964;
    private const int Digits = 4;

    /// <summary>Wilson's score interval, which stays honest near 0 and 1.</summary>
    public static IntervalEstimate Proportion(int hits, int count)
    {
        double centre = (hits + (Z * Z / 2)) / (count + (Z * Z));
        double halfWidth = Z * Math.Sqrt(((double)hits * (count - hits) / count) + (Z * Z / 4)) / (count + (Z * Z));
        return Rounded((double)hits / count, Math.Max(0, centre - halfWidth), centre + halfWidth);
    }

    /// <summary>The interval runs between two of the values, so it assumes nothing of their distribution.</summary>
    public static IntervalEstimate Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int count = sorted.Length;
        int outside = Math.Max(0, (int)Math.Round((count - (Z * Math.Sqrt(count))) / 2) - 1);
        return Rounded((sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[outside], sorted[count - 1 - outside]);
    }

    /// <summary>
    /// The difference between two proportions of the same trials, from the counts that only one side won. The
    /// interval is Wald's with one more win for each side, so that it has a width even where the two never differed.
    /// </summary>
    public static IntervalEstimate PairedProportions(int onlyFirst, int onlySecond, int count)
    {
        double first = (onlyFirst + 1.0) / (count + 2), second = (onlySecond + 1.0) / (count + 2);
        double centre = first - second;
        double halfWidth = Z * Math.Sqrt((first + second - (centre * centre)) / (count + 2));
        double difference = (double)(onlyFirst - onlySecond) / count;
        return Rounded(difference, Math.Max(-1, centre - halfWidth), Math.Min(1, centre + halfWidth));
    }

    /// <summary>Student's interval, which needs two values or more.</summary>
    public static IntervalEstimate Mean(double[] values)
    {
        (double mean, double deviation) = values.MeanStandardDeviation();
        double halfWidth = StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * deviation / Math.Sqrt(values.Length);
        return Rounded(mean, mean - halfWidth, mean + halfWidth);
    }

    private static IntervalEstimate Rounded(double value, double low, double high) =>
        new(Math.Round(value, Digits), Math.Round(low, Digits), Math.Round(high, Digits));
}
