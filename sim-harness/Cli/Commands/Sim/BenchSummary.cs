using System.Globalization;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The benchmark's results as tables.</summary>
internal sealed class BenchSummary(Terminal terminal, string[] swept)
{
    private const int MostFailuresShown = 20;

    public static void Print(Terminal terminal, BenchReport report)
    {
        var tables = new BenchSummary(terminal, [.. report.Run.Sweep.Keys]);
        terminal.Out.WriteLine($"{report.Run.Caption}. In brackets: 95% intervals.");
        tables.PrintRows(report.Rows);
        tables.PrintTracking(report.Rows);
        tables.PrintDifferences(report.Differences, report.Rows[0].Condition.Label);
        tables.PrintParts(report.Parts);
        tables.PrintPolicies(report.Policies);
        if (report.Suite is { } suite) PrintSuite(terminal.Out, suite);
        if (report.Failures.Length > 0) PrintFailures(terminal.Out, report.Failures);
    }

    private static string Level(IntervalEstimate? estimate, int decimals = 1, double scale = 1)
    {
        string Text(double value) => (scale * value).ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return estimate is null ? "" : $"{Text(estimate.Value),5} ({Text(estimate.Low)}-{Text(estimate.High)})";
    }

    private static string Change(IntervalEstimate? estimate, double scale = 1)
    {
        string Text(double value) => $"{Math.Round(scale * value, 1) + 0.0:+0.0;-0.0;0.0}";
        return estimate is null ? "" : $"{Text(estimate.Value),5} ({Text(estimate.Low)}, {Text(estimate.High)})";
    }

    private void PrintRows(BenchRow[] rows) => Table(
        null,
        ["captured %", "median s", "hidden s (trials)", "collided %", "with", "failures"],
        rows.Select(row => Row(
            row.Scenario, row.Controller, row.Sweep,
            $"{100 * row.CaptureRate,5:F1} ({100 * row.CaptureLow:F0}-{100 * row.CaptureHigh:F0})",
            Level(new(row.MedianTimeS, row.MedianTimeLowS, row.MedianTimeHighS)),
            $"{row.MedianHiddenS,4:F1} ({100 * row.HiddenRate:F0}%)",
            $"{100 * row.CollisionRate,5:F1}",
            string.Join(", ", row.CollidedWith.Select(thing => $"{thing.Value} {thing.Key}")),
            string.Join(", ", row.Causes.Select(cause => $"{cause.Value} {cause.Key.InWords()}")))));

    private void PrintTracking(BenchRow[] rows)
    {
        static string SeenAndHidden(BenchRow row, TrackingMetric seen, TrackingMetric hidden, string format) =>
            string.Join(" / ", ((TrackingMetric[])[seen, hidden]).Select(metric =>
                row.Tracking[metric.Key]?.Value.ToString(format, CultureInfo.InvariantCulture) ?? "-"));

        Table(
            "Tracking, with mean errors while the target is seen / hidden:",
            ["bearing °", "range m", "within 2σ %", "found again", "after s"],
            rows.Where(row => row.Tracking.Values.Any(estimate => estimate is not null)).Select(row => Row(
                row.Scenario, row.Controller, row.Sweep,
                SeenAndHidden(row, TrackingMetric.BearingSeen, TrackingMetric.BearingHidden, "F1"),
                SeenAndHidden(row, TrackingMetric.RangeSeen, TrackingMetric.RangeHidden, "F2"),
                Level(row.Tracking[TrackingMetric.Consistency.Key], decimals: 0, scale: 100),
                $"{row.Reacquisitions} of {row.Losses}",
                Level(row.Tracking[TrackingMetric.Reacquisition.Key]))));
    }

    private void PrintDifferences(SweepDifference[] differences, string against) => Table(
        $"Each point less {against}, on the same seeds:",
        ["captured, % points", "collided, % points", "mean time s", "median time ×", "found again after s"],
        differences.Select(change => Row(
            change.Scenario ?? "(pooled)", change.Controller, change.Sweep,
            Change(change.CaptureRate, 100),
            Change(change.CollisionRate, 100),
            Change(change.MeanTimeS),
            Level(change.MedianTimeRatio, decimals: 2),
            Change(change.Tracking[TrackingMetric.Reacquisition.Key]))));

    private void PrintParts(AblationEffect[] parts) => Table(
        "What biotrack gains over each variant, on the same seeds:",
        ["captures, % points", "mean s saved", "s saved a loss", "its part"],
        parts.Select(part => Row(
            part.Scenario, part.Controller, part.Sweep,
            Change(new(part.CaptureGain, part.CaptureGainLow, part.CaptureGainHigh), 100),
            Change(new(part.TimeGainS, part.TimeGainLowS, part.TimeGainHighS)),
            Change(part.ReacquisitionGainS),
            (part.Helps, part.Harms) switch
            {
                _ when part.Controller == ControllerCatalog.Hindsight => "",
                (true, true) => "mixed",
                (true, _) => "helps",
                (_, true) => "harms",
                _ => "",
            })));

    private void PrintPolicies(PolicyComparison[] comparisons) => Table(
        "DEA against the best fixed policy, by the time to find the target again:",
        ["DEA saves s", "hindsight saves s", "gap recovered %", "DEA beats every fixed policy"],
        comparisons.Select(each => Row(
            each.Scenario, each.BestFixed, each.Sweep,
            Change(each.GainS),
            Change(each.GapS),
            Change(each.GapRecovered, 100),
            each.BeatsEveryFixed switch { true => "yes", false => "no", null => "" })));

    private static string[] Row(
        string scenario, string controller, OrderedDictionary<string, object> point, params string[] cells) =>
        [scenario, controller, .. point.Values.Select(value => $"{value}"), .. cells];

    /// <summary>Prints nothing without a row.</summary>
    private void Table(string? title, string[] headings, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        if (all.Length == 0) return;
        if (title is not null) terminal.Out.WriteLine(title);
        terminal.Table(["scenario", "controller", .. swept, .. headings], all);
    }

    private static void PrintSuite(TextWriter output, SuiteFigures suite)
    {
        static string Against(BaselineComparison comparison) =>
            $"{comparison.Failures} against {comparison.RivalFailures} of {comparison.BestRival}"
            + (comparison.Ratio is { } ratio ? $" ({ratio:F2}×)" : "");
        void Line(string figure, string value) => output.WriteLine($"  {figure,-31} {value}");

        output.WriteLine($"biotrack in {suite.Trials} trials of {string.Join(", ", suite.Scenarios)}:");
        Line("Captured", $"{100 * suite.CaptureRate:F1}%; {100 * suite.LowestCaptureRate:F1}% in the worst scenario");
        if (suite.AgainstRivals is { } all) Line("Failures, against best baseline", Against(all));
        if (suite.AgainstRivalsKnownColours is { } known && known != suite.AgainstRivals)
            Line("  where colours are known", Against(known));
        if (suite.TimeAgainstOracle is { } time)
            Line(
                "Median time, against oracle",
                $"{time:F2}×; {suite.WorstTimeAgainstOracle:F2}× in the worst scenario; hide aside");
        Line("Trials with a collision", $"{100 * suite.CollisionRate:F1}%");
        output.WriteLine();
    }

    private static void PrintFailures(TextWriter output, FailedTrial[] failures)
    {
        output.WriteLine($"Failures: {failures.Length}. Each command repeats one.");
        foreach (FailedTrial failure in failures.Take(MostFailuresShown))
            output.WriteLine($"  {failure.Cause.InWords(),-13} {failure.Command}");
        if (failures.Length > MostFailuresShown)
            output.WriteLine($"  {failures.Length - MostFailuresShown} more: --out and --json list them all.");
    }
}
