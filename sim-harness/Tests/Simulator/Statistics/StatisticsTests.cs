using BioTrack.Simulator.Statistics;
using MathNet.Numerics.Distributions;

namespace BioTrack.Sim.Tests.Simulator.Statistics;

public sealed class StatisticsTests
{
    [Fact]
    public void Intervals_match_values_worked_by_hand()
    {
        Assert.Equal(new(0.8, 0.4902, 0.9433), IntervalEstimate.Proportion(8, 10));
        Assert.Equal(new(50.5, 40, 61), IntervalEstimate.Median(Enumerable.Range(1, 100).Select(at => (double)at)));
        Assert.Equal(new(3, 1.0368, 4.9632), ClusteredMean.Of([1, 2, 3, 4, 5]).Interval);
        Assert.Equal(new(0, -0.0277, 0.0277), IntervalEstimate.PairedProportions(0, 0, 98));
        Assert.Equal(new(0.5, 0.5, 0.5), IntervalEstimate.PairedMedianRatio([(1, 2), (10, 20), (4, 8)]));
    }

    [Fact]
    public void A_difference_is_paired_and_a_trial_counts_by_its_samples()
    {
        Assert.Equal(new(1, 1, 1), (ClusteredMean.Of([6, 16, 26]) - ClusteredMean.Of([5, 15, 25])).Interval);
        Assert.Equal(2, ClusteredMean.Of([new SampleSum(3, 3), new SampleSum(5, 1), default]).Value);
    }

    [Fact]
    public void One_trial_with_samples_gives_no_interval() =>
        Assert.Null(ClusteredMean.Of([new SampleSum(300, 100), default, default]).Interval);

    [Fact]
    public void Intervals_cover_the_truth_95_times_in_100_though_the_samples_of_a_trial_are_alike()
    {
        const int Experiments = 1000;
        var random = new Random(1);
        int meanHits = 0, quotientHits = 0;
        for (int experiment = 0; experiment < Experiments; experiment++)
        {
            double[] levels = [.. Normal.Samples(random, 10, 2).Take(60)];
            ClusteredMean Side(double factor) => ClusteredMean.Of(levels.Select(level =>
                SampleSum.Of(Normal.Samples(random, factor * level, 1).Take(random.Next(8)))));
            ClusteredMean whole = Side(1);
            if (whole.Interval is { Low: <= 10, High: >= 10 }) meanHits++;
            if ((Side(0.5) / whole).Interval is { Low: <= 0.5, High: >= 0.5 }) quotientHits++;
        }

        Assert.All([meanHits, quotientHits], hits => Assert.InRange(hits, 925, 975));
    }
}
