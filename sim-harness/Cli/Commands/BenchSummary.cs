using BioTrack.World.Bench;
using BioTrack.World.Chases;

namespace BioTrack.Cli.Commands;

/// <summary>The benchmark's results as tables.</summary>
internal static class BenchSummary
{
    private const int MostFailuresShown = 40;

    public static void Print(Terminal terminal, BenchReport report, string[] files)
    {
        terminal.Table(
            ["scenario", "controller", "captured % (95%)", "median s (95%)", "hidden s", "collided %", "with", "failures"],
            report.Rows.Select(row => (string[])
            [
                row.Scenario,
                row.Controller,
                $"{100 * row.CaptureRate,5:F1} ({100 * row.CaptureLow:F0}-{100 * row.CaptureHigh:F0})",
                $"{row.MedianTimeS,4:F1} ({row.MedianTimeLowS:F1}-{row.MedianTimeHighS:F1})",
                $"{row.MedianHiddenS,4:F1}",
                $"{100 * row.CollisionRate,5:F1}",
                string.Join(", ", row.CollidedWith.Select(thing => $"{thing.Value} {thing.Key}")),
                string.Join(", ", row.Causes.Select(cause => $"{cause.Value} {cause.Key.InWords()}")),
            ]));

        if (report.Failures.Length > 0)
            terminal.Out.WriteLine($"Failures: {report.Failures.Length}. Each command repeats one.");
        foreach (Failure failure in report.Failures.Take(MostFailuresShown))
            terminal.Out.WriteLine($"  {failure.Cause.InWords(),-13} {failure.Command}");
        if (report.Failures.Length > MostFailuresShown)
            terminal.Out.WriteLine($"  {report.Failures.Length - MostFailuresShown} more: --out and --json list them all.");
        if (files.Length > 0) terminal.Out.WriteLine($"Wrote {string.Join(", ", files)}.");
    }
}
