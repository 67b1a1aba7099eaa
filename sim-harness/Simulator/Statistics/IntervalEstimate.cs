using MathNet.Numerics.Statistics;

namespace BioTrack.Simulator.Statistics;

/// <summary>A measured value with its 95% confidence interval.</summary>
internal sealed record IntervalEstimate(double Value, double Low, double High)
{
    private const double Z = 1.959964, TailFraction = 0.025;
    private const int Digits = 4, Resamples = 1000, ResamplingSeed = 1;

    /// <summary>Wilson's score interval, which keeps its coverage near 0 and 1.</summary>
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

    /// <summary>The first median over the second, with a percentile bootstrap that resamples whole pairs.</summary>
    public static IntervalEstimate PairedMedianRatio(IReadOnlyList<(double First, double Second)> pairs)
    {
        static double Ratio(IReadOnlyList<(double First, double Second)> sample) =>
            sample.Select(pair => pair.First).Median() / sample.Select(pair => pair.Second).Median();

        var random = new Random(ResamplingSeed);
        double[] ratios = new double[Resamples];
        for (int index = 0; index < Resamples; index++)
            ratios[index] = Ratio([.. pairs.Select(_ => pairs[random.Next(pairs.Count)])]);
        return Rounded(Ratio(pairs), ratios.Quantile(TailFraction), ratios.Quantile(1 - TailFraction));
    }

    public static IntervalEstimate Rounded(double value, double low, double high) =>
        new(Round(value), Round(low), Round(high));

    /// <summary>For a figure that cannot leave a range, though its symmetric interval may.</summary>
    public IntervalEstimate Within(double least, double most = double.MaxValue) =>
        this with { Low = Math.Max(least, Low), High = Math.Min(most, High) };

    // Adding zero turns -0 into 0.
    private static double Round(double value) => Math.Round(value, Digits) + 0.0;
}
