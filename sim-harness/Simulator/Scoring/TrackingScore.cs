using BioTrack.Core.Common;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Scoring;

/// <summary>One loss of the target, from the last tick in which it was tracked to the next.</summary>
/// <param name="DurationS">Up to the end of the chase, where it was not found again.</param>
/// <param name="Policy">The first that the firmware tried, if any.</param>
internal sealed record TargetLoss(double StartS, double DurationS, bool Reacquired, Policy Policy);

/// <summary>How well one chase's target was tracked. Only the firmware reports an estimate to score.</summary>
internal sealed record TrackingScore
{
    public double? FirstSightingS { get; init; }

    public IReadOnlyList<TargetLoss> Losses { get; init; } = [];

    public SampleSum BearingErrorSeenDeg { get; init; }
    public SampleSum BearingErrorHiddenDeg { get; init; }
    public SampleSum RangeErrorSeenM { get; init; }
    public SampleSum RangeErrorHiddenM { get; init; }

    /// <summary>1 for each pursuing tick with the true bearing within two reported sigmas, 0 for the others.</summary>
    public SampleSum Consistency { get; init; }

    public SampleSum ReacquisitionS => SampleSum.Of(Losses.Select(loss => loss.DurationS));

    /// <summary>A team's score: the samples and the losses of all its robots, and the earliest sighting.</summary>
    public static TrackingScore Of(TrackingScore[] robots)
    {
        SampleSum Total(Func<TrackingScore, SampleSum> samples) => robots.Select(samples).Aggregate((a, b) => a + b);
        return new TrackingScore
        {
            FirstSightingS = robots.Min(robot => robot.FirstSightingS),
            Losses = [.. robots.SelectMany(robot => robot.Losses)],
            BearingErrorSeenDeg = Total(robot => robot.BearingErrorSeenDeg),
            BearingErrorHiddenDeg = Total(robot => robot.BearingErrorHiddenDeg),
            RangeErrorSeenM = Total(robot => robot.RangeErrorSeenM),
            RangeErrorHiddenM = Total(robot => robot.RangeErrorHiddenM),
            Consistency = Total(robot => robot.Consistency),
        };
    }
}
