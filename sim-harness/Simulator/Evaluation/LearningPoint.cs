using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>A point of the learning curve: the trials that had the same range of places in their chains.</summary>
internal sealed class LearningPoint
{
    private const int PointsPerChain = 5;

    private readonly Trial[] _trials;

    private LearningPoint(Trial[] trials) => _trials = trials;

    public string Scenario => Condition.Scenario.Name;
    public string Controller => _trials[0].Controller;
    public OrderedDictionary<string, object> Sweep => Assignment.ToDictionary(Condition.Point);
    public int FromTrial => _trials.Min(trial => trial.EarlierTrials) + 1;
    public int ToTrial => _trials.Max(trial => trial.EarlierTrials) + 1;
    public int Trials => _trials.Length;
    public double CaptureRate => Math.Round(_trials.Average(trial => trial.Result.Captured ? 1.0 : 0), 4);
    public double MeanTimeS => Math.Round(_trials.Average(trial => trial.Result.TimeS), 2);

    public IntervalEstimate? ReacquisitionS =>
        TrackingMetric.Reacquisition.Estimate(_trials.Select(trial => trial.Tracking));

    internal Condition Condition => _trials[0].Condition;

    /// <summary>The firmware with and without DEA, in the conditions in which it chose a policy.</summary>
    public static LearningPoint[] From(Trial[] trials)
    {
        int width = (trials.Max(trial => trial.EarlierTrials) / PointsPerChain) + 1;
        return
        [
            .. from trial in trials
               where trial.Controller is ControllerCatalog.Firmware or ControllerCatalog.WithoutDea
                   && trial.Scenario.Boxes.Rows > 0
               group trial by (trial.Condition, trial.Controller, trial.EarlierTrials / width) into block
               select new LearningPoint([.. block]),
        ];
    }
}
