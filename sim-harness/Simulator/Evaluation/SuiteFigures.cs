using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Statistics;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <summary>The firmware's failures beside those of the baseline that had the fewest.</summary>
/// <param name="Ratio">Null where that baseline never failed.</param>
internal sealed record BaselineComparison(int Failures, string BestRival, int RivalFailures, double? Ratio);

/// <summary>The firmware over the suite's scenarios that ran. A figure is null without its controllers.</summary>
/// <param name="AgainstRivalsKnownColours">Without `drab`, where the baselines have no colour to look for.</param>
/// <param name="TimeAgainstOracle">The ratio of the medians of all trials but those of `hide`.</param>
/// <param name="WorstTimeAgainstOracle">The largest such ratio in one scenario.</param>
internal sealed record SuiteFigures(
    string[] Scenarios,
    int Trials,
    double CaptureRate,
    double LowestCaptureRate,
    BaselineComparison? AgainstRivals,
    BaselineComparison? AgainstRivalsKnownColours,
    double? TimeAgainstOracle,
    double? WorstTimeAgainstOracle,
    double CollisionRate)
{
    // How long the target chooses to hide sets the time there, more than who chases it.
    private const string Untimed = "hide";

    public static SuiteFigures? From(IEnumerable<Trial> all)
    {
        Trial[] suite = [.. all.Where(trial => ScenarioFile.Suite.Contains(trial.Scenario.Source))];
        Trial[] own = Of(ControllerCatalog.Firmware, suite);
        Trial[] timed = [.. suite.Where(trial => trial.Scenario.Source != Untimed)];
        if (own.Length == 0) return null;
        BenchRow[] rows = BenchRow.From(own);
        return new SuiteFigures(
            [.. rows.Select(row => row.Scenario)],
            own.Length,
            IntervalEstimate.Proportion(own.Length - Failures(own), own.Length).Value,
            rows.Min(row => row.CaptureRate),
            Compare(suite),
            Compare([.. suite.Where(trial => trial.Scenario.ColoursAreKnown)]),
            TimeRatio(timed),
            timed.GroupBy(trial => trial.Scenario).Max(TimeRatio),
            IntervalEstimate.Proportion(own.Count(trial => trial.Result.Collisions > 0), own.Length).Value);
    }

    private static BaselineComparison? Compare(Trial[] trials)
    {
        var byBaseline = ControllerCatalog.SimpleBaselines.Select(baseline => Of(baseline, trials))
            .Where(ran => ran.Length > 0);
        if (byBaseline.MinBy(Failures) is not { } best)
            return null;
        (int own, int baselines) = (Failures(Of(ControllerCatalog.Firmware, trials)), Failures(best));
        return new BaselineComparison(
            own, best[0].Controller, baselines, baselines == 0 ? null : Ratio(own, baselines));
    }

    private static double? TimeRatio(IEnumerable<Trial> trials) =>
        Of(ControllerCatalog.Limit, trials) is [_, ..] oracle
            ? Ratio(MedianS(Of(ControllerCatalog.Firmware, trials)), MedianS(oracle))
            : null;

    private static Trial[] Of(string controller, IEnumerable<Trial> trials) =>
        [.. trials.Where(trial => trial.Controller == controller)];

    private static int Failures(Trial[] trials) => trials.Count(trial => !trial.Result.Captured);

    private static double MedianS(Trial[] trials) =>
        IntervalEstimate.Median(trials.Select(trial => trial.Result.TimeS)).Value;

    private static double Ratio(double part, double whole) => Math.Round(part / whole, 3);
}
