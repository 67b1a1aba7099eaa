using ScottPlot;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>Each controller's capture rate in each scenario.</summary>
internal static class CaptureChart
{
    private const int WidthPx = 1100, HeightPx = 440;
    private const double GroupWidth = 0.84;

    public static Figure Draw(BenchReport report)
    {
        string title = $"Captures in {report.Rows[0].Trials} trials, with 95% intervals";
        var figure = new Figure(title, report.Run.Caption, 1, WidthPx, HeightPx);
        Plot plot = figure.AddPanel("", "captured (%)");
        string[] scenarios = [.. report.Rows.Select(row => row.Scenario).Distinct()];
        string[] controllers = [.. report.Rows.Select(row => row.Controller).Distinct()];
        Color[] colours = figure.AddSeries(controllers);
        double width = GroupWidth / controllers.Length;
        foreach (BenchRow row in report.Rows)
        {
            int index = Array.IndexOf(controllers, row.Controller);
            double x = Array.IndexOf(scenarios, row.Scenario) + (GroupWidth * Figure.Dodge(index, controllers.Length));
            plot.Add.Bar(new Bar
            {
                Position = x,
                Size = width,
                Value = 100 * row.CaptureRate,
                FillColor = colours[index],
                LineWidth = 0,
            });
            plot.Add.Line(x, 100 * row.CaptureLow, x, 100 * row.CaptureHigh).Color = Colors.Black;
        }

        plot.Axes.Bottom.SetTicks(Generate.Consecutive(scenarios.Length), scenarios);
        plot.Axes.SetLimits(-0.5, scenarios.Length - 0.5, 0, 102);
        plot.Grid.XAxisStyle.IsVisible = false;
        return figure;
    }
}
