using BioTrack.Core.Common;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>A point of the learning curve: the trials that had the same range of places in their chains.</summary>
internal sealed class LearningPoint
{
    /// <summary>Along a chain, or along each side of a change of habit.</summary>
    private const int PointsPerPhase = 5;

    private readonly Trial[] _trials;

    /// <param name="hindsight">Its trials on the same seeds, if it ran.</param>
    private LearningPoint(Trial[] trials, Trial[] hindsight)
    {
        _trials = trials;
        if (hindsight.Length > 1 && Controller != ControllerCatalog.Hindsight)
            RegretS = new TrialPairs(trials.Zip(hindsight)).Tracking(TrackingMetric.Reacquisition);
    }

    public string Scenario => Condition.Scenario.Name;
    public string Controller => _trials[0].Controller;
    public OrderedDictionary<string, object> Sweep => Assignment.ToDictionary(Condition.Point);
    public int FromTrial => _trials.Min(trial => trial.EarlierTrials) + 1;
    public int ToTrial => _trials.Max(trial => trial.EarlierTrials) + 1;
    public int Trials => _trials.Length;
    public bool HabitChanged => Condition.HabitChangesAfter > 0 && FromTrial > Condition.HabitChangesAfter;
    public double CaptureRate => Math.Round(_trials.Average(trial => trial.Result.Captured ? 1.0 : 0), 4);
    public double MeanTimeS => Math.Round(_trials.Average(trial => trial.Result.TimeS), 2);

    public IntervalEstimate? ReacquisitionS =>
        TrackingMetric.Reacquisition.Estimate(_trials.Select(trial => trial.Tracking));

    /// <summary>That time less hindsight's. It takes out how hard the seeds of this stretch happen to be.</summary>
    public IntervalEstimate? RegretS { get; }

    internal Condition Condition => _trials[0].Condition;

    /// <summary>DEA and what it is compared with, wherever there is cover for the target.</summary>
    public static LearningPoint[] From(Trial[] trials) =>
    [
        .. from condition in trials.Where(IsCompared).GroupBy(trial => trial.Condition)
           where condition.Key.Scenario.Boxes.Rows > 0 || condition.Any(ChoseAPolicy)
           let longest = condition.Max(trial => trial.EarlierTrials) + 1
           let stretches = condition.ToLookup(trial => (trial.Controller, Stretch: Stretch(trial, longest)))
           from stretch in stretches
           select new LearningPoint([.. stretch], [.. stretches[(ControllerCatalog.Hindsight, stretch.Key.Stretch)]]),
    ];

    private static bool IsCompared(Trial trial) =>
        trial.Controller is ControllerCatalog.Firmware or ControllerCatalog.WithoutDea or ControllerCatalog.Hindsight
        || ControllerCatalog.FixedPolicies.Contains(trial.Controller);

    private static bool ChoseAPolicy(Trial trial) => trial.Tracking.Losses.Any(loss => loss.Policy != Policy.None);

    /// <summary>No stretch lies across a change of habit.</summary>
    private static int Stretch(Trial trial, int longestChain)
    {
        int after = trial.Condition.HabitChangesAfter;
        int change = after > 0 ? Math.Min(after, longestChain) : longestChain;
        static int Part(int place, int length) => place / (((length - 1) / PointsPerPhase) + 1);
        return trial.EarlierTrials < change
            ? Part(trial.EarlierTrials, change)
            : PointsPerPhase + Part(trial.EarlierTrials - change, longestChain - change);
    }
}
