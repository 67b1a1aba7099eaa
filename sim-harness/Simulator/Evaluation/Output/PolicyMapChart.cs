using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.HostLink.Advisors;
using ScottPlot;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>The output mapping of Baum 2013, figures 12 to 16: a panel for each pair of features.</summary>
internal static class PolicyMapChart
{
    private const int SidePx = 460, MostColumns = 3;
    private const float UsualMarkerPx = 9, LargestMarkerPx = 24;
    private const double RegionLightening = 0.6;

    public static Figure Draw(AdvisorSet advisors, string caption)
    {
        PolicyMap[] maps = [.. PolicyMap.OfEachPair(advisors)];
        var figure = new Figure(
            "The policy for each loss. Dots: advisors", caption, Math.Min(maps.Length, MostColumns), SidePx, SidePx);
        foreach (Policy policy in PolicyNames.All) figure.AddLegend(policy.InWords(), ColourOf(policy));
        foreach (PolicyMap map in maps)
        {
            Plot plot = figure.AddPanel(AdvisorSet.Features[map.Across], AdvisorSet.Features[map.Up]);
            if (map.Held != "") plot.Title($"at {map.Held}", Figure.TextPx);
            DrawRegions(plot, map);
            foreach ((int[] features, Policy policy, int weight) in advisors.Advisors)
            {
                float sizePx = Math.Min(LargestMarkerPx, UsualMarkerPx * MathF.Sqrt((float)weight / Weight.One));
                plot.Add.Marker(
                    features[map.Across], features[map.Up], MarkerShape.FilledCircle, sizePx, ColourOf(policy));
            }

            plot.HideGrid();
            plot.Axes.SetLimits(-0.5, AdvisorSet.MostFeature + 0.5, -0.5, AdvisorSet.MostFeature + 0.5);
        }

        return figure;
    }

    /// <summary>The paper's red, blue and green, in shades that colour-blind readers can tell apart.</summary>
    private static Color ColourOf(Policy policy) => Color.FromHex(policy switch
    {
        Policy.LastSeen => "#d53e00",
        Policy.Predicted => "#0062b2",
        Policy.Search => "#009e73",
        _ => "#d8b800",
    });

    private static void DrawRegions(Plot plot, PolicyMap map)
    {
        for (int y = 0; y <= AdvisorSet.MostFeature; y++)
        {
            for (int from = 0, to; from <= AdvisorSet.MostFeature; from = to)
            {
                Policy policy = map.At(from, y);
                for (to = from + 1; to <= AdvisorSet.MostFeature && map.At(to, y) == policy;) to++;
                var run = plot.Add.Rectangle(from - 0.5, to - 0.5, y - 0.5, y + 0.5);
                run.FillColor = run.LineColor = ColourOf(policy).Lighten(RegionLightening);
            }
        }
    }
}
