using BioTrack.Media;
using BioTrack.Studies;
using BioTrack.Studies.Attention;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Sim.Tests.Offline.Studies;

public class AttentionStudyTests
{
    [Fact]
    public void A_saccade_peaks_at_twice_its_mean_speed_and_overshoots_by_equation_18()
    {
        var saccade = new Saccade(From: 10, By: 20, StartMs: 1000, DurationMs: 100);

        Assert.Equal(
            [10, 12.5, 20, 27.5, 30, 30], Enumerable.Range(0, 6).Select(i => saccade.HeadingAt(1000 + 25 * i)));
        Assert.Equal(11.4, Saccade.Overshoot(100), 1e-9);
    }

    [Fact]
    public void With_no_turn_the_target_crosses_the_view_in_half_a_second()
    {
        Outcome Run(bool lenient) => new PursuitTrial(
            new Treatment(TrackerKind.None, 0, Lenient: lenient), Scenery.White, new StrongestResponse(9), 1).Run(5000);

        Assert.Equal(0.5, Run(lenient: false).Seconds, 0.002);
        Assert.Equal(0.75 + 0.5, Run(lenient: true).Seconds, 0.03);
    }

    [Fact]
    public void Distractors_defeat_the_strongest_response_but_not_the_grid_tracker()
    {
        var model = ObservationModel.Measure(Scenery.White, Timing.Paper, sweeps: 1);
        static double MeanSeconds(Func<ITargetTracker> start, double speed) => Enumerable.Range(0, 10).Average(seed =>
            new PursuitTrial(new Treatment(default, speed), Scenery.White, start(), seed).Run(2000).Seconds);

        Assert.Equal(2, MeanSeconds(() => new StrongestResponse(0.001f), 0));
        Assert.InRange(MeanSeconds(() => new StrongestResponse(0.001f), 3), 0, 0.6);
        Assert.InRange(MeanSeconds(() => new PaperGridTracker(60, 30, model), 3), 1, 2);
    }

    [Fact]
    public void The_position_grid_is_a_Bayes_filter_that_turns_with_the_eye()
    {
        const double Sigma = 2, Steps = Sigma * PositionGrid.StepsPerPixel;
        var grid = new PositionGrid(60, 30, Sigma);
        double[] kernel = [6, 5, 3, 5, 4, 2, 3, 2, 1];

        grid.Measure(40, 12);
        grid.Measure(44, 16);
        grid.Normalise();
        (double x, double y, double weight) = grid.Best;
        double expected = grid.Sum(42, 14, kernel) / (6 + 4 * (5 + 3 + 4 + 1) + 8 * 2);
        grid.Convolve(kernel);
        grid.Shift(12);

        // Two Gaussians multiply to one midway, with half the variance.
        Assert.Equal((42, 14), (x, y));
        Assert.Equal(1 / (Math.PI * Steps * Steps), weight, 1e-9);
        Assert.Equal((30, 14), (grid.Best.X, grid.Best.Y));
        Assert.Equal(expected, grid.Best.Weight, 1e-9);
    }

    [Fact]
    public void Every_claim_and_figure_has_its_trials()
    {
        using var folder = new TempFolder();
        ImageFile.WritePng(folder["wood.png"], Backgrounds.Generate(seed: 1).Images[0]);

        StudyResult result =
            AttentionStudy.Run(new StudySettings(BackgroundFolder: folder.Root), trials: 2, lengthMs: 250);

        Assert.Equal(18, result.Rows.DistinctBy(row => row.Claim).Count());
        Assert.DoesNotContain(result.Rows, row => row.Measured.Contains("NaN s"));
        Assert.Equal(17, result.Figures.Cast<LineChart>().DistinctBy(figure => figure.Name).Count());
    }
}
