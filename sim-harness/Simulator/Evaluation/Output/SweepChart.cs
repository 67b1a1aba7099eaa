using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.Statistics;
using ScottPlot;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>
/// The first swept name along x, and a series for each scenario, controller and value of the other names. The upper
/// panels show each figure, and the lower ones its paired difference from the first point.
/// </summary>
internal static class SweepChart
{
    private const int WidthPx = 380, HeightPx = 320, MostTicks = 10;

    /// <summary>Series are set side by side over this part of a step, so that their intervals do not overlap.</summary>
    private const double DodgeWidth = 0.3;

    private static readonly Panel[] Panels =
    [
        new("captured (%)", "change (% points)", 100,
            row => new(row.CaptureRate, row.CaptureLow, row.CaptureHigh), change => change.CaptureRate),
        new("median time to capture (s)", "change of the mean (s)", 1,
            row => new(row.MedianTimeS, row.MedianTimeLowS, row.MedianTimeHighS), change => change.MeanTimeS),
        Tracking("time to find it again (s)", "change (s)", TrackingMetric.Reacquisition),
        Tracking("bearing error, hidden (°)", "change (°)", TrackingMetric.BearingHidden),
    ];

    public static Figure Draw(BenchReport report)
    {
        Condition first = report.Rows[0].Condition;
        string name = first.Point[0].Name;
        string[] values = [.. report.Rows.Select(row => row.Condition.Point[0].Value).Distinct()];
        var figure = new Figure(
            $"{report.Rows[0].Trials} trials a point, with 95% intervals. Below: paired with {first.Label}",
            report.Run.Caption, Panels.Length, WidthPx, HeightPx);
        IGrouping<string, BenchRow>[] series = [.. report.Rows.GroupBy(SeriesLabel)];
        Color[] colours = figure.AddSeries([.. series.Select(each => each.Key)]);
        var changes = report.Differences.ToDictionary(change => (change.Scenario, change.Controller, change.Label));

        Plot Add(string label, double scale, Func<BenchRow, IntervalEstimate?> estimate)
        {
            Plot plot = figure.AddPanel(name, label);
            for (int index = 0; index < series.Length; index++)
            {
                double offset = DodgeWidth * Figure.Dodge(index, series.Length);
                var points = series[index].Select((row, step) => (step + offset, estimate(row)));
                Figure.AddCurve(plot, points, colours[index], scale);
            }

            int stride = ((values.Length - 1) / MostTicks) + 1;
            int[] ticks = [.. Enumerable.Range(0, values.Length).Where(step => step % stride == 0)];
            plot.Axes.Bottom.SetTicks([.. ticks.Select(tick => (double)tick)], [.. ticks.Select(tick => values[tick])]);
            plot.Axes.AutoScale();
            plot.Axes.SetLimitsX(-0.5, values.Length - 0.5);
            return plot;
        }

        foreach (Panel panel in Panels) Add(panel.Label, panel.Scale, panel.Level);
        foreach (Panel panel in Panels)
        {
            Plot plot = Add(panel.ChangeLabel, panel.Scale, row =>
                changes.TryGetValue((row.Scenario, row.Controller, row.Condition.Label), out SweepDifference? change)
                    ? panel.Change(change)
                    : row.Condition.Label == first.Label && panel.Level(row) is not null ? new(0, 0, 0) : null);
            plot.Add.HorizontalLine(0, 1, Colors.Black, LinePattern.Dashed);
        }

        return figure;
    }

    private static string SeriesLabel(BenchRow row) =>
        string.Join(", ", [row.Scenario, row.Controller, .. row.Condition.Point.Skip(1).Select(each => $"{each}")]);

    private static Panel Tracking(string label, string changeLabel, TrackingMetric metric) =>
        new(label, changeLabel, 1, row => row.Tracking[metric.Key], change => change.Tracking[metric.Key]);

    private sealed record Panel(
        string Label,
        string ChangeLabel,
        double Scale,
        Func<BenchRow, IntervalEstimate?> Level,
        Func<SweepDifference, IntervalEstimate?> Change);
}
