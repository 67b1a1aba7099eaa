using BioTrack.Files;
using BioTrack.Simulator.Statistics;
using ScottPlot;
using SkiaSharp;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>Plots in a grid under one title, with one legend and a caption, as a paper prints them.</summary>
internal sealed class Figure(string title, string caption, int columns, int panelWidthPx, int panelHeightPx)
{
    public const int TextPx = 14;

    private const int TitlePx = 44, LinePx = 22, MarginPx = 14, SwatchPx = 12, TitleTextPx = 18;
    private const int MarkerPx = 8, MostLegendEntries = 40;

    private static readonly Color[] FewColours = new ScottPlot.Palettes.Category10().Colors;
    private static readonly Color[] ManyColours = new ScottPlot.Palettes.Category20().Colors;

    private readonly List<Plot> _panels = [];
    private readonly List<(string Label, Color Colour)> _legend = [];

    /// <summary>From -0.5 to 0.5: the place of one of several series that are set side by side.</summary>
    public static double Dodge(int index, int count) => (index - ((count - 1) / 2.0)) / count;

    /// <summary>Markers with their intervals, joined by a line. A point without a value is left out.</summary>
    public static void AddCurve(
        Plot plot, IEnumerable<(double X, IntervalEstimate? Y)> points, Color colour, double scale = 1)
    {
        List<Coordinates> values = [];
        foreach ((double x, IntervalEstimate? y) in points)
        {
            if (y is null) continue;
            var interval = plot.Add.Line(x, scale * y.Low, x, scale * y.High);
            (interval.Color, interval.LineWidth) = (colour, 2);
            values.Add(new Coordinates(x, scale * y.Value));
        }

        if (values.Count > 0) plot.Add.Scatter(values, colour).MarkerSize = MarkerPx;
    }

    public Plot AddPanel(string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.XLabel(xLabel, TextPx);
        plot.YLabel(yLabel, TextPx);
        _panels.Add(plot);
        return plot;
    }

    /// <summary>Lists series in the legend, and returns a colour for each.</summary>
    public Color[] AddSeries(IReadOnlyList<string> labels)
    {
        Color[] palette = labels.Count > FewColours.Length ? ManyColours : FewColours;
        Color[] colours = [.. labels.Select((_, index) => palette[index % palette.Length])];
        _legend.AddRange(labels.Zip(colours));
        return colours;
    }

    public void AddLegend(string label, Color colour) => _legend.Add((label, colour));

    public void Save(string path)
    {
        using SKTypeface typeface = SKTypeface.FromFamilyName(Fonts.Default);
        using SKFont font = new(typeface, TextPx), titleFont = new(typeface, TitleTextPx);
        using var paint = new SKPaint { IsAntialias = true };
        int widthPx = columns * panelWidthPx;
        int legendTopPx = TitlePx + ((_panels.Count + columns - 1) / columns * panelHeightPx);
        (string Label, Color Colour, SKPoint At)[] legend = [.. LayOutLegend(font, widthPx, legendTopPx)];
        int heightPx = (int)legend.Select(entry => entry.At.Y).DefaultIfEmpty(legendTopPx).Max() + (2 * LinePx);

        using var bitmap = new SKBitmap(widthPx, heightPx);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        foreach ((int index, Plot plot) in _panels.Index())
        {
            using (plot)
            using (SKBitmap panel = SKBitmap.Decode(plot.GetImageBytes(panelWidthPx, panelHeightPx, ImageFormat.Png)))
                canvas.DrawBitmap(panel, index % columns * panelWidthPx, TitlePx + (index / columns * panelHeightPx));
        }

        canvas.DrawText(title, widthPx / 2f, TitlePx - MarginPx, SKTextAlign.Center, titleFont, paint);
        foreach ((string label, Color colour, SKPoint at) in legend)
        {
            paint.Color = colour.ToSKColor();
            canvas.DrawRect(at.X, at.Y - SwatchPx + 1, SwatchPx, SwatchPx, paint);
            paint.Color = SKColors.Black;
            canvas.DrawText(label, at.X + (1.5f * SwatchPx), at.Y, SKTextAlign.Left, font, paint);
        }

        paint.Color = SKColors.DimGray;
        canvas.DrawText(caption, MarginPx, heightPx - MarginPx, SKTextAlign.Left, font, paint);
        OutputFile.Write(path, file => bitmap.Encode(file, SKEncodedImageFormat.Png, 100));
    }

    private IEnumerable<(string Label, Color Colour, SKPoint At)> LayOutLegend(SKFont font, int widthPx, int topPx)
    {
        var at = new SKPoint(MarginPx, topPx + LinePx);
        var entries = _legend.Count <= MostLegendEntries
            ? _legend
            : [.. _legend[..MostLegendEntries], ($"and {_legend.Count - MostLegendEntries} more", Colors.White)];
        foreach ((string label, Color colour) in entries)
        {
            float entryPx = font.MeasureText(label) + (3 * SwatchPx);
            if (at.X > MarginPx && at.X + entryPx > widthPx) at = new SKPoint(MarginPx, at.Y + LinePx);
            yield return (label, colour, at);
            at.X += entryPx;
        }
    }
}
