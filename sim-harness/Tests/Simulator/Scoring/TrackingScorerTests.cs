using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Simulator.Scoring;

namespace BioTrack.Sim.Tests.Simulator.Scoring;

public sealed class TrackingScorerTests
{
    [Fact]
    public void Errors_are_split_by_whether_the_target_is_seen_and_consistency_counts_pursuing_ticks()
    {
        var scorer = new TrackingScorer();
        scorer.Add(new(1, 10, 2, InView: true, Hidden: false), null, Estimate(Mode.Pursue, 11, sigmaDeg: 1, 2.1));
        scorer.Add(new(2, 10, 2, InView: true, Hidden: false), null, Estimate(Mode.Pursue, 7, sigmaDeg: 1, 1.7));
        scorer.Add(new(3, 175, 2, InView: false, Hidden: true), null, Estimate(Mode.Recover, -175, sigmaDeg: 9, 3));
        scorer.Add(new(4, 10, 2, InView: true, Hidden: false), null, new int[Field.Count]);

        TrackingScore score = scorer.Score;
        Assert.Equal([2, 10, 0.2, 1, 0.5], TrackingMetric.All.Take(5).Select(metric =>
            Math.Round(metric.Samples(score).Mean!.Value, 6)));
    }

    // A letter a second. T: tracked. v: in view but missed. c: coasting on a hidden target. h: hidden and given up.
    // w: hidden, while something else is followed.
    [Theory]
    [InlineData("hhvTT", 3, "")]
    [InlineData("TccTvvT", 0, "")]
    [InlineData("TTchhvT", 0, "2+4")]
    [InlineData("TwwTThh", 0, "0+3 4+2 open")]
    [InlineData("hhww", null, "")]
    public void A_loss_runs_from_the_last_tracked_tick_to_the_next(string ticks, int? firstSightingS, string losses)
    {
        var scorer = new TrackingScorer();
        foreach ((int timeS, char tick) in ticks.Index())
        {
            bool inView = tick is 'T' or 'v';
            scorer.Add(new(timeS, 0, 1, inView, !inView), tick switch { 'T' or 'c' => 0, 'w' => 0.5f, _ => null }, []);
        }

        Assert.Equal(firstSightingS, scorer.Score.FirstSightingS);
        Assert.Equal(losses, string.Join(' ', scorer.Score.Losses.Select(loss =>
            $"{loss.StartS}+{loss.DurationS}{(loss.Reacquired ? "" : " open")}")));
    }

    private static int[] Estimate(Mode mode, int bearingDeg, int sigmaDeg, double rangeM)
    {
        int[] telemetry = new int[Field.Count];
        (telemetry[Field.Mode], telemetry[Field.HasTarget]) = ((int)mode, 1);
        (telemetry[Field.Bearing], telemetry[Field.BearingSpread]) = (100 * bearingDeg, 100 * sigmaDeg);
        telemetry[Field.Range] = (int)Math.Round(1000 * rangeM);
        return telemetry;
    }
}
