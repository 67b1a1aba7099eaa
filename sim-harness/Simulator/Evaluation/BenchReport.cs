using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Evaluation;

/// <param name="Command">The command line that repeats the trial.</param>
internal sealed record FailedTrial(string Scenario, string Controller, int Seed, FailureCause Cause, string Command);

/// <summary>All that a benchmark found. Its properties are the keys of `bench --json`.</summary>
internal sealed class BenchReport(Trial[] trials, Provenance run)
{
    public Provenance Run { get; } = run;

    public BenchRow[] Rows { get; } = BenchRow.From(trials);

    public SweepDifference[] Differences { get; } = SweepDifference.From(trials);

    public AblationEffect[] Parts { get; } = AblationEffect.From(trials);

    public PolicyComparison[] Policies { get; } = PolicyComparison.From(trials);

    /// <summary>A sweep has none: its points are different robots or different worlds.</summary>
    public SuiteFigures? Suite { get; } = run.Sweep.Count == 0 ? SuiteFigures.From(trials) : null;

    /// <summary>The firmware's come first.</summary>
    public FailedTrial[] Failures { get; } =
    [
        .. from trial in trials
           where !trial.Result.Captured
           orderby trial.Controller != ControllerCatalog.Firmware
           select new FailedTrial(
               trial.Scenario.Name, trial.Controller, trial.Result.Seed, trial.Result.Cause!.Value, trial.SimCommand),
    ];

    public LearningPoint[] Learning { get; } = LearningPoint.From(trials);
}
