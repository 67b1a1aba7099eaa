using BioTrack.Files;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace BioTrack.Studies;

/// <summary>A line chart in the style that all studies share. It is drawn only when saved.</summary>
/// <param name="Name">The file's name, without folder or ending.</param>
internal sealed record LineChart(string Name, string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves)
    : IFigure
{
    private const int WidthPixels = 1000;
    private const int HeightPixels = 560;

    /// <summary>Longer curves read better without a marker on every point.</summary>
    private const int MostMarkers = 20;

    public bool LogX { get; init; }
    public bool LogY { get; init; }

    public string Save(string folder)
    {
        using var plot = new Plot();
        plot.Title(Title);
        plot.XLabel(XLabel);
        plot.YLabel(YLabel);
        if (LogX) plot.Axes.Bottom.TickGenerator = LogTicks();
        if (LogY) plot.Axes.Left.TickGenerator = LogTicks();
        foreach ((int index, Curve curve) in Curves.Index()) Draw(plot, curve, index);
        plot.ShowLegend(Edge.Right);
        return Write(plot, folder, Name, WidthPixels, HeightPixels);
    }

    public static string Write(Plot plot, string folder, string name, int widthPixels, int heightPixels)
    {
        string path = Path.Combine(folder, $"{name}.png");
        OutputFile.Write(path, file => file.Write(plot.GetImageBytes(widthPixels, heightPixels, ImageFormat.Png)));
        return path;
    }

    private void Draw(Plot plot, Curve curve, int index)
    {
        Color colour = curve.IsReference ? Colors.Black : plot.Add.Palette.GetColor(index);
        double[] xs = [.. curve.X.Select(x => LogX ? Math.Log10(x) : x)];
        Scatter line = plot.Add.Scatter(xs, curve.Y.Select(OnYAxis).ToArray(), colour);
        line.LegendText = curve.Label;
        line.LineWidth = curve.IsReference ? 1 : 2;
        line.LinePattern = curve.IsReference ? LinePattern.Dashed : LinePattern.Solid;
        line.MarkerSize = curve.IsReference || xs.Length > MostMarkers ? 0 : 6;
        foreach ((double x, (double low, double high)) in xs.Zip(curve.ErrorBars ?? []))
            plot.Add.Line(x, OnYAxis(low), x, OnYAxis(high)).Color = colour.WithAlpha(0.6);
    }

    private double OnYAxis(double y) => LogY ? Math.Log10(y) : y;

    private static NumericAutomatic LogTicks() => new()
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogMinorTickGenerator(),
        LabelFormatter = exponent => $"{Math.Pow(10, exponent):0.######}",
    };
}

/// <summary>One line of a figure. A NaN leaves a gap.</summary>
internal sealed record Curve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>A bound or a paper's own values: drawn thin, black and dashed.</summary>
    public bool IsReference { get; init; }

    /// <summary>A vertical bar at each point, such as the interquartile range.</summary>
    public IReadOnlyList<(double Low, double High)>? ErrorBars { get; init; }
}
