using BioTrack.Simulator.Statistics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>How the times change along a chain, as DEA learns.</summary>
internal static class LearningChart
{
    private const int WidthPx = 500, HeightPx = 420;

    /// <summary>Curves are set side by side over this part of a stretch, to keep their intervals apart.</summary>
    private const double DodgeWidth = 0.4;

    public static Figure Draw(BenchReport report)
    {
        LearningPoint[] points = report.Learning;
        List<(string Label, Func<LearningPoint, IntervalEstimate?> Value)> panels =
        [
            ("mean time to capture (s)", point => new(point.MeanTimeS, point.MeanTimeS, point.MeanTimeS)),
            ("time to find the target again (s)", point => point.ReacquisitionS),
        ];
        if (points.Any(point => point.RegretS is not null))
            panels.Add(("the same, less hindsight's (s)", point => point.RegretS));
        int[] changes =
            [.. points.Where(each => each.HabitChanged).Select(each => each.Condition.HabitChangesAfter).Distinct()];
        string title = $"DEA's learning curve{(changes.Length > 0 ? ". Dashed: the target's habits change" : "")}";
        var figure = new Figure(title, $"{report.Run.Caption}; 95% intervals", panels.Count, WidthPx, HeightPx);

        IGrouping<string, LearningPoint>[] curves =
            [.. points.GroupBy(point => $"{point.Scenario}, {point.Controller} {point.Condition.Label}".TrimEnd())];
        Color[] colours = figure.AddSeries([.. curves.Select(curve => curve.Key)]);
        foreach ((string label, Func<LearningPoint, IntervalEstimate?> value) in panels)
        {
            Plot plot = figure.AddPanel("trial in its chain", label);
            foreach ((int index, IGrouping<string, LearningPoint> curve) in curves.Index())
            {
                double dodge = Figure.Dodge(index, curves.Length) * DodgeWidth;
                Figure.AddCurve(plot, curve.Select(point => (X(point, dodge), value(point))), colours[index]);
            }

            plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
            plot.Axes.AutoScale();
            AxisLimits limits = plot.Axes.GetLimits();
            plot.Axes.SetLimits(0, points.Max(point => point.ToTrial) + 1, Math.Min(0, limits.Bottom), limits.Top);
            foreach (int change in changes) plot.Add.VerticalLine(change + 0.5, 1, Colors.Black, LinePattern.Dashed);
        }

        return figure;
    }

    private static double X(LearningPoint point, double dodge) =>
        ((point.FromTrial + point.ToTrial) / 2.0) + (dodge * (point.ToTrial + 1 - point.FromTrial));
}
