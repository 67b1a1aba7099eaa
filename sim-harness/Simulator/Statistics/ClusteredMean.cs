using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BioTrack.Simulator.Statistics;

/// <summary>
/// A mean over all the samples of many trials, or a difference or quotient of such means on the same seeds. Samples of
/// one trial are not independent, so the interval comes from how far each trial moves the figure (the delta method).
/// With one sample a trial it is Student's interval, and that of a difference is the paired one.
/// </summary>
internal sealed class ClusteredMean
{
    private const double UpperQuantile = 0.975;

    private readonly double[] _influences;

    /// <summary>How many trials had a sample. An interval needs two.</summary>
    private readonly int _clusters;

    private ClusteredMean(double value, IEnumerable<double> influences, int clusters) =>
        (Value, _influences, _clusters) = (value, [.. influences], clusters);

    /// <summary>NaN without a sample.</summary>
    public double Value { get; }

    /// <summary>Null unless two trials or more had samples.</summary>
    public IntervalEstimate? Interval
    {
        get
        {
            if (_clusters < 2 || !double.IsFinite(Value)) return null;
            double standardError = _influences.StandardDeviation() / Math.Sqrt(_influences.Length);
            double halfWidth = StudentT.InvCDF(0, 1, _clusters - 1, UpperQuantile) * standardError;
            return IntervalEstimate.Rounded(Value, Value - halfWidth, Value + halfWidth);
        }
    }

    public static ClusteredMean operator -(ClusteredMean left, ClusteredMean right) =>
        left.Combine(right, left.Value - right.Value, (first, second) => first - second);

    public static ClusteredMean operator /(ClusteredMean left, ClusteredMean right)
    {
        double quotient = left.Value / right.Value;
        return left.Combine(right, quotient, (first, second) => (first - (quotient * second)) / right.Value);
    }

    public static ClusteredMean Of(IEnumerable<double> trials) => Of(trials.Select(value => new SampleSum(value, 1)));

    public static ClusteredMean Of(IEnumerable<SampleSum> trials)
    {
        SampleSum[] all = [.. trials];
        double samples = all.Sum(trial => (double)trial.Count), mean = all.Sum(trial => trial.Sum) / samples;
        return new ClusteredMean(
            mean,
            all.Select(trial => (trial.Sum - (mean * trial.Count)) * all.Length / samples),
            all.Count(trial => trial.Count > 0));
    }

    private ClusteredMean Combine(ClusteredMean other, double value, Func<double, double, double> influence) =>
        new(value, _influences.Zip(other._influences, influence), Math.Min(_clusters, other._clusters));
}
