using System.Globalization;
using BioTrack.Files;
using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>A benchmark's CSV files. A figure that a trial does not have is an empty cell.</summary>
internal static class BenchTables
{
    private const int Digits = 4;

    public static void WriteTrials(string path, Trial[] trials)
    {
        var settings = trials.Select(trial => (trial.Condition, trial.Controller)).Distinct().ToDictionary(
            key => key,
            key => string.Join(' ', Provenance.ChangedSettings(key.Controller, key.Condition.Scenario)
                .Select(setting => $"{setting.Key}={setting.Value}")));
        Write(path, trials,
        [
            ("scenario", trial => trial.Scenario.Name),
            ("controller", trial => trial.Controller),
            .. trials[0].Condition.Point.Select((swept, axis) =>
                Column(swept.Name, trial => trial.Condition.Point[axis].TypedValue)),
            ("seed", trial => trial.Result.Seed),
            ("captured", trial => trial.Result.Captured ? 1 : 0),
            ("time_s", trial => trial.Result.TimeS),
            ("cause", trial => trial.Result.Cause?.InWords()),
            ("collisions", trial => trial.Result.Collisions),
            ("collided_with", trial => string.Join(' ', trial.Result.CollidedWith)),
            ("hidden_s", trial => trial.Result.HiddenS),
            ("first_sighting_s", trial => trial.Tracking.FirstSightingS),
            ("losses", trial => trial.Tracking.Losses.Count),
            ("reacquisitions", trial => trial.Tracking.Losses.Count(loss => loss.Reacquired)),
            .. TrackingMetric.All.Select(metric => Column(
                metric.Key,
                trial => metric.Samples(trial.Tracking).Mean is { } mean ? Math.Round(mean, Digits) : null)),
            ("robots", trial => trial.Team.Robots.Count),
            ("searchers", trial => trial.Team.Robots.Count(robot => robot.Role == TeamRole.Searcher)),
            ("captured_by", trial => trial.Team.CapturedBy),
            ("chain_trial", trial => trial.EarlierTrials + 1),
            ("trace_hash", trial => trial.Result.TraceHash),
            ("version", _ => Provenance.ProgramVersion),
            ("settings", trial => settings[(trial.Condition, trial.Controller)]),
            ("command", trial => trial.SimCommand),
        ]);
    }

    public static void WriteFailures(string path, FailedTrial[] failures) => Write(path, failures,
    [
        ("scenario", failure => failure.Scenario),
        ("controller", failure => failure.Controller),
        ("seed", failure => failure.Seed),
        ("cause", failure => failure.Cause.InWords()),
        ("command", failure => failure.Command),
    ]);

    private static (string, Func<Trial, object?>) Column(string name, Func<Trial, object?> value) => (name, value);

    private static void Write<T>(string path, T[] rows, (string Name, Func<T, object?> Value)[] columns) =>
        OutputFile.WriteText(path, csv =>
        {
            csv.WriteLine(string.Join(',', columns.Select(column => Cell(column.Name))));
            foreach (T row in rows) csv.WriteLine(string.Join(',', columns.Select(column => Cell(column.Value(row)))));
        });

    private static string? Cell(object? value)
    {
        if (value is not string text) return Convert.ToString(value, CultureInfo.InvariantCulture);

        // A scenario's name is the user's text: a spreadsheet must not take it for a formula.
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]) text = $"'{text}";
        return text.AsSpan().ContainsAny(",\"\n\r")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
