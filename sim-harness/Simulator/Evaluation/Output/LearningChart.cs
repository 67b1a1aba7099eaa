using ScottPlot;
using ScottPlot.TickGenerators;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>How the times change along a chain, as DEA learns.</summary>
internal static class LearningChart
{
    private const int WidthPx = 550, HeightPx = 420;

    public static Figure Draw(BenchReport report)
    {
        var figure = new Figure("DEA's learning curve, with 95% intervals", report.Run.Caption, 2, WidthPx, HeightPx);
        Plot capture = figure.AddPanel("trial in its chain", "mean time to capture (s)");
        Plot reacquisition = figure.AddPanel("trial in its chain", "mean time to find the target again (s)");
        var curves = report.Learning
            .GroupBy(point => $"{point.Scenario}, {point.Controller} {point.Condition.Label}".TrimEnd()).ToArray();
        foreach ((var curve, Color colour) in curves.Zip(figure.AddSeries([.. curves.Select(curve => curve.Key)])))
        {
            capture.Add.Scatter(curve.Select(point => new Coordinates(X(point), point.MeanTimeS)).ToList(), colour);
            LearningPoint[] known = [.. curve.Where(point => point.ReacquisitionS is not null)];
            foreach (LearningPoint point in known)
                Figure.AddInterval(reacquisition, X(point), point.ReacquisitionS!, colour);
            reacquisition.Add.ScatterLine(
                known.Select(point => new Coordinates(X(point), point.ReacquisitionS!.Value)).ToList(), colour);
        }

        foreach (Plot plot in (Plot[])[capture, reacquisition])
        {
            plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
            plot.Axes.AutoScale();
            plot.Axes.SetLimits(0, report.Learning.Max(point => point.ToTrial) + 1, 0, plot.Axes.GetLimits().Top);
        }

        return figure;
    }

    private static double X(LearningPoint point) => (point.FromTrial + point.ToTrial) / 2.0;
}
