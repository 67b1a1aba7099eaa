using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The benchmark's results as tables.</summary>
internal static class BenchSummary
{
    private const int MostFailuresShown = 20;

    public static void Print(Terminal terminal, BenchReport report, string[] files)
    {
        PrintRows(terminal, report.Rows);
        if (report.Parts.Length > 0) PrintParts(terminal, report.Parts);
        if (report.Suite is { } suite) PrintSuite(terminal.Out, suite);
        if (report.Failures.Length > 0) PrintFailures(terminal.Out, report.Failures);
        if (files.Length > 0) terminal.Out.WriteLine($"Wrote {string.Join(", ", files)}.");
    }

    private static void PrintRows(Terminal terminal, BenchRow[] rows) =>
        terminal.Table(
            [
                "scenario", "controller", "captured % (95%)", "median s (95%)", "hidden s (trials)",
                "collided %", "with", "failures",
            ],
            rows.Select(row => (string[])
            [
                row.Scenario,
                row.Controller,
                $"{100 * row.CaptureRate,5:F1} ({100 * row.CaptureLow:F0}-{100 * row.CaptureHigh:F0})",
                $"{row.MedianTimeS,4:F1} ({row.MedianTimeLowS:F1}-{row.MedianTimeHighS:F1})",
                $"{row.MedianHiddenS,4:F1} ({100 * row.HiddenRate:F0}%)",
                $"{100 * row.CollisionRate,5:F1}",
                string.Join(", ", row.CollidedWith.Select(thing => $"{thing.Value} {thing.Key}")),
                string.Join(", ", row.Causes.Select(cause => $"{cause.Value} {cause.Key.InWords()}")),
            ]));

    private static void PrintParts(Terminal terminal, AblationEffect[] parts)
    {
        static string Gain(double value, double low, double high) =>
            $"{Signed(value),5} ({Signed(low)} to {Signed(high)})";
        static string Signed(double value) => $"{value:+0.0;-0.0;0.0}";

        terminal.Out.WriteLine("What each part gains, on the same seeds:");
        terminal.Table(
            ["scenario", "against", "captures, % points (95%)", "mean s saved (95%)", "the part"],
            parts.Select(part => (string[])
            [
                part.Scenario,
                part.Controller,
                Gain(100 * part.CaptureGain, 100 * part.CaptureGainLow, 100 * part.CaptureGainHigh),
                Gain(part.TimeGainS, part.TimeGainLowS, part.TimeGainHighS),
                (part.Helps, part.Harms) switch
                {
                    (true, true) => "mixed",
                    (true, _) => "helps",
                    (_, true) => "harms",
                    _ => "",
                },
            ]));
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

    private static void PrintFailures(TextWriter output, Failure[] failures)
    {
        output.WriteLine($"Failures: {failures.Length}. Each command repeats one.");
        foreach (Failure failure in failures.Take(MostFailuresShown))
            output.WriteLine($"  {failure.Cause.InWords(),-13} {failure.Command}");
        if (failures.Length > MostFailuresShown)
            output.WriteLine($"  {failures.Length - MostFailuresShown} more: --out and --json list them all.");
    }
}
