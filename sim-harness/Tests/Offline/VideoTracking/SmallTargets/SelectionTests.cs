using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

public class SelectionTests
{
    private const int Width = 60, Height = 30;

    private static readonly TrackerFactory Makers = new(
        Timing.Paper, () => ObservationModel.Measure(Scenery.White, Timing.Paper, sweeps: 1), SpeedWeights.Converged);

    [Theory]
    [InlineData((int)TrackerKind.Grid, 8)]
    [InlineData((int)TrackerKind.FixedSpeed, 8)]
    [InlineData((int)TrackerKind.Facilitation, 8)]
    [InlineData((int)TrackerKind.None, 22)]
    public void A_tracker_stays_with_a_faint_target_when_a_stronger_one_appears(int kind, int row)
    {
        var estmd = new DenseEstmd(Width, Height, Timing.Paper);
        ITargetTracker tracker = Makers.Create((TrackerKind)kind, Width, Height);
        var view = new Plane(Width, Height);
        for (int ms = 0; ms < 500; ms++)
        {
            Scenery.White.Draw(view, 0);
            SpotPainter.Gaussian.Draw(view, 0.1 * ms, 8, luminance: 0.6f);
            if (ms > 200) SpotPainter.Gaussian.Draw(view, 70 - 0.1 * ms, 22, luminance: 0);
            estmd.Step(view);
            TargetDetection? found = tracker.Update(estmd.Response);
            if (ms > 300) Assert.Equal(row, found!.Value.Y, 1.0);
            if (ms > 300) Assert.Equal(row == 8 ? 0.1 * ms : 70 - 0.1 * ms, found!.Value.X, 5.0);
        }
    }

    [Fact]
    public void The_grid_tracker_coasts_then_gives_up_and_takes_a_new_target()
    {
        ITargetTracker tracker = Makers.Create(TrackerKind.FixedSpeed, Width, Height);

        Assert.Null(Show(tracker, 8, (10, 10, 0.0012f)));
        Assert.Equal(new TargetDetection(10, 10, 0.01f), Show(tracker, 8, (10, 10, 0.01f)));
        Assert.Equal(new TargetDetection(10, 10, 0), Show(tracker, 8, (50, 20, 0.1f)));
        Assert.Null(Show(tracker, 30_000));
        Assert.Equal(50, Show(tracker, 4, (50, 20, 0.1f))?.X);
    }

    [Theory]
    [InlineData(25, 0.624f, 25)]
    [InlineData(25, 0.626f, 3)]
    [InlineData(24, 0.002f, 3)]
    public void Constant_gain_is_625_within_five_pixels_of_the_middle(int x, float rival, int winner) =>
        Assert.Equal(winner, Show(new ConstantGain(Width, Height), 1, (x, 2, 0.001f), (3, 20, rival))?.X);

    [Fact]
    public void Facilitation_builds_up_in_200_ms_and_turns_with_the_eye()
    {
        double? Winner(float rival)
        {
            var tracker = new Facilitation(Width, Height, Timing.Paper);
            Show(tracker, 200, (45, 10, 0.01f));
            tracker.Recentre(15);
            return Show(tracker, 1, (30, 10, 0.001f), (45, 10, rival))?.X;
        }

        // 625 (1 − 1/e) is 395.
        Assert.Equal(30, Winner(0.39f));
        Assert.Equal(45, Winner(0.40f));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Facilitation_is_stronger_ahead_of_the_target_than_behind(int direction)
    {
        var tracker = new Facilitation(Width, Height, Timing.Paper);
        for (int step = -3; step <= 3; step++) Show(tracker, 10, (30 + direction * step, 10, 0.01f));

        Assert.Equal(30 + 4 * direction, Show(tracker, 1, (26, 10, 0.01f), (34, 10, 0.01f))?.X);
    }

    private static TargetDetection? Show(
        ITargetTracker tracker, int frames, params (int X, int Y, float Response)[] spots)
    {
        var response = new Plane(Width, Height);
        foreach ((int x, int y, float strength) in spots) response[x, y] = strength;
        return Enumerable.Range(0, frames).Select(_ => tracker.Update(response)).ToArray()[^1];
    }
}
