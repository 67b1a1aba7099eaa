using BioTrack.Files;
using BioTrack.Simulator.Chases;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace BioTrack.Simulator.Evaluation;

/// <summary>What `bench --out` writes: two charts and the list of failures.</summary>
internal static class BenchFiles
{
    private const int WidthPx = 1100, HeightPx = 520;

    /// <summary>Finds a fault in the folder before the trials are run, not after.</summary>
    public static void Prepare(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder)) throw new InputException("--out: name a folder.");
        if (File.Exists(folder)) throw new InputException($"{folder}: is a file; --out names a folder.");
        Directory.CreateDirectory(folder);
    }

    /// <summary>Returns the paths written.</summary>
    public static string[] Write(string folder, BenchReport report)
    {
        List<string> paths =
            [Path.Join(folder, "failures.csv"), Save(CaptureChart(report.Rows), folder, "capture.png")];
        OutputFile.WriteText(paths[0], csv =>
        {
            csv.WriteLine("scenario,controller,seed,cause,command");
            foreach (Failure each in report.Failures)
                csv.WriteLine(
                    $"{Cell(each.Scenario)},{each.Controller},{each.Seed},{each.Cause.InWords()},{Cell(each.Command)}");
        });
        if (report.Learning.Length > 0) paths.Add(Save(LearningChart(report.Learning), folder, "learning.png"));
        return [.. paths];
    }

    private static Plot CaptureChart(BenchRow[] rows)
    {
        var plot = new Plot();
        string[] scenarios = [.. rows.Select(row => row.Scenario).Distinct()];
        IGrouping<string, BenchRow>[] controllers = [.. rows.GroupBy(row => row.Controller)];
        double width = 0.84 / controllers.Length;
        foreach ((int index, IGrouping<string, BenchRow> controller) in controllers.Index())
        {
            Color colour = plot.Add.Palette.GetColor(index);
            plot.Legend.ManualItems.Add(new LegendItem { LabelText = controller.Key, FillColor = colour });
            foreach (BenchRow row in controller)
            {
                double offset = (index - ((controllers.Length - 1) / 2.0)) * width;
                double x = Array.IndexOf(scenarios, row.Scenario) + offset;
                double percent = 100 * row.CaptureRate;
                var bar = new Bar { Position = x, Size = width, Value = percent, FillColor = colour, LineWidth = 0 };
                plot.Add.Bar(bar);
                plot.Add.Line(x, 100 * row.CaptureLow, x, 100 * row.CaptureHigh).Color = Colors.Black;
            }
        }

        plot.Title($"Captures in {rows[0].Trials} trials, with 95% intervals");
        plot.YLabel("captured (%)");
        plot.Axes.Bottom.SetTicks(Generate.Consecutive(scenarios.Length), scenarios);
        plot.Axes.SetLimits(-0.5, scenarios.Length - 0.5, 0, 102);
        plot.Grid.XAxisStyle.IsVisible = false;
        return plot;
    }

    private static Plot LearningChart(LearningPoint[] points)
    {
        var plot = new Plot();
        string[] scenarios = [.. points.Select(point => point.Scenario).Distinct()];
        foreach (var curve in points.GroupBy(point => (point.Scenario, point.Controller)))
        {
            var line = plot.Add.Scatter(
                curve.Select(point => new Coordinates((point.FromTrial + point.ToTrial) / 2.0, point.MeanTimeS))
                    .ToList(),
                plot.Add.Palette.GetColor(Array.IndexOf(scenarios, curve.Key.Scenario)));
            line.LegendText = $"{curve.Key.Scenario}, {curve.Key.Controller}";
            bool isFirmware = curve.Key.Controller == Baselines.ControllerCatalog.Firmware;
            line.LinePattern = isFirmware ? LinePattern.Solid : LinePattern.Dashed;
            line.LineWidth = 2;
        }

        plot.Title("DEA's learning curve (dashed: without DEA)");
        plot.XLabel("trial in its chain");
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.YLabel("mean time to capture (s)");
        plot.Axes.SetLimits(0, points.Max(point => point.ToTrial) + 1, 0, 1.1 * points.Max(point => point.MeanTimeS));
        return plot;
    }

    private static string Save(Plot plot, string folder, string name)
    {
        string path = Path.Join(folder, name);
        using (plot)
        {
            plot.ShowLegend(Edge.Right);
            OutputFile.Write(path, file => file.Write(plot.GetImageBytes(WidthPx, HeightPx, ImageFormat.Png)));
        }

        return path;
    }

    // A scenario's name is the user's text: a spreadsheet must not take it for a formula.
    private static string Cell(string text)
    {
        if (text is ['=' or '+' or '-' or '@', ..]) text = $"'{text}";
        return text.AsSpan().ContainsAny(",\"\n\r")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
