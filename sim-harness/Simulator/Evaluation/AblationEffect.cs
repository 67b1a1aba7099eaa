using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Evaluation;

/// <summary>
/// What one part of the firmware is worth in one scenario: `biotrack` against a `no-` controller, seed by seed.
/// A gain above zero is to the part's credit. Each Low and High bounds a 95% confidence interval.
/// </summary>
/// <param name="CaptureGain">The capture rate with the part, less that without it.</param>
/// <param name="TimeGainS">The mean time without the part, less that with it.</param>
internal sealed record AblationEffect(
    string Scenario,
    string Controller,
    int Trials,
    double CaptureGain,
    double CaptureGainLow,
    double CaptureGainHigh,
    double TimeGainS,
    double TimeGainLowS,
    double TimeGainHighS)
{
    /// <summary>Whether either interval lies wholly above zero.</summary>
    public bool Helps => CaptureGainLow > 0 || TimeGainLowS > 0;

    /// <summary>Whether either interval lies wholly below zero.</summary>
    public bool Harms => CaptureGainHigh < 0 || TimeGainHighS < 0;

    /// <summary>None without `biotrack`, or from a single seed.</summary>
    public static AblationEffect[] From(Trial[] trials) =>
    [
        .. from without in trials
           where without.Controller != ControllerCatalog.Firmware && ControllerCatalog.IsFirmware(without.Controller)
           join whole in trials.Where(trial => trial.Controller == ControllerCatalog.Firmware)
               on (without.Scenario, without.Result.Seed) equals (whole.Scenario, whole.Result.Seed)
           group (whole.Result, without.Result) by (without.Scenario, without.Controller) into pairs
           where pairs.Count() > 1
           select Of(pairs.Key.Controller, [.. pairs]),
    ];

    private static AblationEffect Of(string controller, (ChaseResult With, ChaseResult Without)[] pairs)
    {
        IntervalEstimate captures = IntervalEstimate.PairedProportions(
            pairs.Count(pair => pair.With.Captured && !pair.Without.Captured),
            pairs.Count(pair => pair.Without.Captured && !pair.With.Captured),
            pairs.Length);
        IntervalEstimate timeS = IntervalEstimate.Mean([.. pairs.Select(pair => pair.Without.TimeS - pair.With.TimeS)]);
        return new AblationEffect(
            pairs[0].With.Scenario, controller, pairs.Length,
            captures.Value, captures.Low, captures.High,
            timeS.Value, timeS.Low, timeS.High);
    }
}
