using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Simulator.Evaluation;

/// <summary>
/// What one part of the firmware is worth: `biotrack` against a variant that lacks or replaces it, seed by seed.
/// A gain above zero is to the credit of `biotrack`. Each Low and High bounds a 95% confidence interval.
/// </summary>
internal sealed class AblationEffect
{
    private readonly Trial _variant;
    private readonly IntervalEstimate _captures, _timeS;

    private AblationEffect((Trial Whole, Trial Variant)[] trials)
    {
        var pairs = new TrialPairs(trials);
        (_variant, Trials) = (trials[0].Variant, pairs.Count);
        (_captures, _timeS) = (pairs.CaptureRate, pairs.Swapped.MeanTimeS);
        ReacquisitionGainS = pairs.Swapped.Tracking(TrackingMetric.Reacquisition);
        Tracking = new(TrackingMetric.All.Select(metric => KeyValuePair.Create(metric.Key, pairs.Tracking(metric))));
    }

    public string Scenario => Condition.Scenario.Name;
    public string Controller => _variant.Controller;
    public OrderedDictionary<string, object> Sweep => Assignment.ToDictionary(Condition.Point);
    public int Trials { get; }

    /// <summary>The capture rate of `biotrack`, less that of the variant.</summary>
    public double CaptureGain => _captures.Value;
    public double CaptureGainLow => _captures.Low;
    public double CaptureGainHigh => _captures.High;

    /// <summary>The mean time of the variant, less that of `biotrack`.</summary>
    public double TimeGainS => _timeS.Value;
    public double TimeGainLowS => _timeS.Low;
    public double TimeGainHighS => _timeS.High;

    /// <summary>Whether the interval of the captures or of the time lies wholly above zero.</summary>
    public bool Helps => CaptureGainLow > 0 || TimeGainLowS > 0;

    /// <summary>Whether either lies wholly below zero.</summary>
    public bool Harms => CaptureGainHigh < 0 || TimeGainHighS < 0;

    /// <summary>Each <see cref="TrackingMetric"/> of `biotrack`, less that of the variant.</summary>
    public OrderedDictionary<string, IntervalEstimate?> Tracking { get; }

    internal IntervalEstimate? ReacquisitionGainS { get; }

    internal Condition Condition => _variant.Condition;

    /// <summary>None without `biotrack`, or from a single seed.</summary>
    public static AblationEffect[] From(Trial[] trials) =>
    [
        .. from variant in trials
           where ControllerCatalog.IsVariant(variant.Controller)
           join whole in trials.Where(trial => trial.Controller == ControllerCatalog.Firmware)
               on (variant.Condition, variant.Result.Seed) equals (whole.Condition, whole.Result.Seed)
           group (whole, variant) by (variant.Condition, variant.Controller) into pairs
           where pairs.Count() > 1
           select new AblationEffect([.. pairs]),
    ];
}
