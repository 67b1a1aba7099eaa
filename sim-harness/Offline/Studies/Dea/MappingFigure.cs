using BioTrack.Core.Common;
using ScottPlot;
using static BioTrack.Studies.Dea.GroundTruthMapping;

namespace BioTrack.Studies.Dea;

/// <summary>Mappings side by side, as in the paper's figures 12, 14 and 16.</summary>
internal sealed record MappingFigure(string Name, string Title, IReadOnlyList<(string Label, Mapping Mapping)> Panels)
    : IFigure
{
    private const int Pitch = Side + 8, PanelPixels = 240, HeightPixels = 380;

    private static readonly Color[] Colours = [new("#D55E00"), new("#0072B2"), new("#F0E442")];
    private static readonly string[] Policies = ["1: last seen", "2: predicted", "3: search"];

    public string Save(string folder)
    {
        using var plot = new Plot();
        plot.Title($"{Title} (speed to the right, resemblance upward)");
        foreach ((int index, (string label, Mapping mapping)) in Panels.Index())
        {
            var policies = new double[Side, Side];
            for (int i = 0; i < policies.Length; i++)
                policies[Side - 1 - i / Side, i % Side] = (int)mapping(i % Side, i / Side);
            var map = plot.Add.Heatmap(policies);
            map.Colormap = new ScottPlot.Colormaps.Custom(Colours);
            map.ManualRange = new ScottPlot.Range((int)Policy.LastSeen, (int)Policy.Search);
            map.Rectangle = new CoordinateRect(index * Pitch, index * Pitch + Side, 0, Side);
        }

        plot.Axes.Bottom.SetTicks(
            [.. Panels.Select((_, index) => index * Pitch + Side / 2.0)], [.. Panels.Select(panel => panel.Label)]);
        plot.Axes.Margins(0, 0);
        plot.HideGrid();
        plot.Legend.ManualItems.AddRange(
            Policies.Zip(Colours, (policy, colour) => new LegendItem { LabelText = policy, FillColor = colour }));
        plot.ShowLegend(Edge.Bottom);
        return LineChart.Write(plot, folder, Name, PanelPixels * Panels.Count, HeightPixels);
    }
}
