namespace BioTrack.Studies.Hap;

/// <summary>Figure 9: how often each tracker regains an evader that vanished.</summary>
internal static class PursuitExperiment
{
    private const int Paths = 100, TuningPaths = 20;
    private const double PaperDifference = 0.08;

    private static readonly int[] HiddenFrames = [5, 10, 15];

    public static StudyResult Run(bool withRate, float th2, Random seeds, StudySettings settings)
    {
        SpherePursuit[] Pursuits(int count)
        {
            int[] paths = HapStudy.Seeds(seeds, count, settings);
            return [.. HiddenFrames.SelectMany(
                _ => paths, (hidden, seed) => new SpherePursuit(seed, hidden, withRate))];
        }

        SpherePursuit[] training = Pursuits(TuningPaths), scored = Pursuits(Paths);
        double Merit(FilterTuning choice) => training.Count(pursuit => pursuit.Regains(choice));
        FilterTuning kalman = settings.Stage(0, 3).Best(FilterTuning.KalmanChoices, Merit);
        FilterTuning[] trackers =
            [FilterTuning.MeanShiftAlone, kalman, settings.Stage(1, 3).Best(kalman.HapChoices(th2), Merit)];
        double[][] regained = settings.Stage(2, 3)
            .RunAll(trackers, tracker => scored.Select(pursuit => pursuit.Regains(tracker) ? 1.0 : 0).ToArray());

        double kept = scored.Average(pursuit => (pursuit with { HiddenFrames = 0 }).Regains(trackers[2]) ? 1 : 0);
        string form = withRate ? "with a rate" : "scalar";
        ClaimRow Ahead(int rival, string paper, double leastDifference)
        {
            var difference = PairedDifference.Of(regained[2], regained[rival]);
            return new(
                $"Pursuit, {form}: HAP beats {trackers[rival].Label}", paper,
                $"{regained[2].Average():0.0%} against {regained[rival].Average():0.0%}, by {difference}",
                difference.IsClear && difference.Mean >= leastDifference);
        }

        var figure = new LineChart(
            withRate ? "hap-pursuit-rate" : "hap-pursuit-scalar", $"Regaining the evader; filter {form}",
            "Frames hidden", "Success (%)",
            [
                .. trackers.Zip(regained, (tracker, row) => new Curve(
                    tracker.Label, [.. HiddenFrames.Select(frames => (double)frames)],
                    [.. row.Chunk(row.Length / HiddenFrames.Length).Select(cell => 100 * cell.Average())])),
            ]);
        return new StudyResult([Ahead(1, "by about 8 points", PaperDifference / 2), Ahead(0, "yes", 0)], [figure])
        {
            Notes = [$"Pursuit, {form}: {scored.Length} runs; {trackers[2]}. Never hidden, HAP keeps {kept:0.0%}."],
        };
    }
}
