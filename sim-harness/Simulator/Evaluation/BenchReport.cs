using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Evaluation;

/// <param name="Command">The command line that repeats the trial.</param>
internal sealed record Failure(string Scenario, string Controller, int Seed, FailureCause Cause, string Command);

/// <summary>The trials of all chains that had between so many earlier trials to learn from.</summary>
internal sealed record LearningPoint(
    string Scenario, string Controller, int FromTrial, int ToTrial, int Trials, double CaptureRate, double MeanTimeS);

/// <summary>All that a benchmark found. Its properties are the keys of `bench --json`.</summary>
/// <param name="simArguments">What every command that repeats a trial must be given.</param>
internal sealed class BenchReport(Trial[] trials, string[] simArguments)
{
    private const int LearningPoints = 5;

    public BenchRow[] Rows { get; } = BenchRow.From(trials);

    public AblationEffect[] Parts { get; } = AblationEffect.From(trials);

    public SuiteFigures? Suite { get; } = SuiteFigures.From(trials);

    /// <summary>The firmware's come first.</summary>
    public Failure[] Failures { get; } =
    [
        .. from trial in trials
           where !trial.Result.Captured
           orderby trial.Controller != ControllerCatalog.Firmware
           select new Failure(
               trial.Scenario.Name, trial.Controller, trial.Result.Seed, trial.Result.Cause!.Value,
               Repeat(trial, simArguments)),
    ];

    /// <summary>The firmware with and without DEA, by a trial's place in its chain. DEA needs boxes.</summary>
    public LearningPoint[] Learning { get; } = Curve(trials);

    private static LearningPoint[] Curve(Trial[] trials)
    {
        int width = (trials.Max(trial => trial.EarlierTrials) / LearningPoints) + 1;
        return
        [
            .. from trial in trials
               where trial.Controller is ControllerCatalog.Firmware or ControllerCatalog.WithoutDea
                   && trial.Scenario.Boxes.Rows > 0
               group trial by (trial.Scenario, trial.Controller, trial.EarlierTrials / width) into block
               select new LearningPoint(
                   block.Key.Scenario.Name,
                   block.Key.Controller,
                   block.Min(trial => trial.EarlierTrials) + 1,
                   block.Max(trial => trial.EarlierTrials) + 1,
                   block.Count(),
                   Math.Round(block.Average(trial => trial.Result.Captured ? 1.0 : 0), 4),
                   Math.Round(block.Average(trial => trial.Result.TimeS), 2)),
        ];
    }

    private static string Repeat(Trial trial, string[] simArguments)
    {
        List<string> words = ["biotrack", "sim", trial.Scenario.Source, "--seed", $"{trial.Result.Seed}"];
        if (trial.Controller != ControllerCatalog.Firmware) words.AddRange("--controller", trial.Controller);
        if (trial.Inherited) words.AddRange("--learn-from", $"{trial.ChainSeed}");
        return string.Join(' ', words.Concat(simArguments).Select(Quoted));
    }

    private static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || "-_=./\\:".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
