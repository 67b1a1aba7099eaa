using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>
/// DEA between the best fixed policy and hindsight, by the mean time to find the target again. Its properties are
/// keys of `bench --json`.
/// </summary>
internal sealed class PolicyComparison
{
    private PolicyComparison(Condition condition, Dictionary<string, ClusteredMean> timesS)
    {
        Condition = condition;
        ClusteredMean dea = timesS[ControllerCatalog.Firmware];
        string[] fixedPolicies = [.. ControllerCatalog.FixedPolicies.Where(timesS.ContainsKey)];
        BestFixed = fixedPolicies.MinBy(name => timesS[name].Value)!;
        GainS = (timesS[BestFixed] - dea).Interval;
        if (fixedPolicies.Length == ControllerCatalog.FixedPolicies.Count)
            BeatsEveryFixed = fixedPolicies.All(name => (timesS[name] - dea).Interval is { Low: > 0 });
        if (!timesS.TryGetValue(ControllerCatalog.Hindsight, out ClusteredMean? hindsight)) return;
        GapS = (timesS[BestFixed] - hindsight).Interval;
        if (GapS is { Low: > 0 })
            GapRecovered = ((timesS[BestFixed] - dea) / (timesS[BestFixed] - hindsight)).Interval;
    }

    public string Scenario => Condition.Scenario.Name;
    public OrderedDictionary<string, object> Sweep => Assignment.ToDictionary(Condition.Point);

    /// <summary>Of those that ran.</summary>
    public string BestFixed { get; }

    /// <summary>Whether each paired interval lies above zero. Null unless they all ran.</summary>
    public bool? BeatsEveryFixed { get; }

    /// <summary>The best fixed policy's time, less DEA's.</summary>
    public IntervalEstimate? GainS { get; }

    /// <summary>The best fixed policy's time, less that of hindsight: all that there is to gain.</summary>
    public IntervalEstimate? GapS { get; }

    /// <summary>The gain over the gap. Null unless the gap's interval lies above zero.</summary>
    public IntervalEstimate? GapRecovered { get; }

    internal Condition Condition { get; }

    /// <summary>One for each condition in which `biotrack` and a fixed policy lost the target.</summary>
    public static PolicyComparison[] From(Trial[] trials) =>
    [
        .. from condition in trials.GroupBy(trial => trial.Condition)
           let timesS = condition.GroupBy(trial => trial.Controller, trial => trial.Tracking)
               .Select(scores => KeyValuePair.Create(scores.Key, TrackingMetric.Reacquisition.Mean(scores)))
               .Where(mean => mean.Value.Interval is not null).ToDictionary()
           where timesS.ContainsKey(ControllerCatalog.Firmware)
               && ControllerCatalog.FixedPolicies.Any(timesS.ContainsKey)
           select new PolicyComparison(condition.Key, timesS),
    ];
}
