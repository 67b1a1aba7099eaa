namespace BioTrack.Simulator.Statistics;

/// <summary>The samples of one figure within one trial, such as the bearing error of each tick.</summary>
internal readonly record struct SampleSum(double Sum, int Count)
{
    public double? Mean => Count == 0 ? null : Sum / Count;

    public static SampleSum Of(IEnumerable<double> samples) =>
        samples.Aggregate(default(SampleSum), (sum, sample) => sum.With(sample));

    public static SampleSum operator +(SampleSum left, SampleSum right) =>
        new(left.Sum + right.Sum, left.Count + right.Count);

    public SampleSum With(double sample) => new(Sum + sample, Count + 1);
}
