using BioTrack.Media;
using BioTrack.MotionCapture.Live;

namespace BioTrack.Sim.Tests.Offline.MotionCapture.Live;

public class FrameSynchroniserTests
{
    private static readonly RgbImage Picture = new(1, 1);

    // Runs cameras for ten seconds of made-up time, in steps of a millisecond.
    private static List<(int Pictures, double WaitS, double TimeS)> Run(int cameras, Func<int, int, bool> deliversAt)
    {
        var synchroniser = new FrameSynchroniser(new bool[cameras], framesPerSecond: 30);
        List<(int, double, double)> sets = [];
        for (int ms = 0; ms < 10_000; ms++)
        {
            foreach (int camera in Enumerable.Range(0, cameras).Where(camera => deliversAt(camera, ms)))
                synchroniser.Add(camera, Picture, ms / 1000.0);
            while (synchroniser.TryTake(ms / 1000.0, out _) is FrameSet set)
                sets.Add((set.Images.Count(image => image is not null), ms / 1000.0 - set.OldestS, set.TimeS));
        }

        return sets;
    }

    [Theory]
    [InlineData(33)]
    [InlineData(100)]
    public void Three_cameras_of_any_phase_come_together_in_less_than_a_frame(int periodMs)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            int[] phases = [random.Next(periodMs), random.Next(periodMs), random.Next(periodMs)];

            var settled = Run(3, (camera, ms) => ms % periodMs == phases[camera]).FindAll(set => set.TimeS > 8);

            Assert.InRange(settled.Count, 2000 / periodMs - 2, 2000 / periodMs + 1);
            Assert.All(settled, set => Assert.True(set.Pictures == 3 && set.WaitS <= 0.0007 * periodMs));
        }
    }

    [Fact]
    public void A_silent_camera_is_soon_not_waited_for_and_is_taken_back()
    {
        var sets = Run(3, (camera, ms) => ms % 33 == camera && !(camera == 2 && ms is > 2000 and < 7000));

        Assert.All(sets.Where(set => set.TimeS is > 2.2 and < 7), set => Assert.True(set is (2, < 0.002, _)));
        Assert.All(sets.Where(set => set.TimeS > 7.1), set => Assert.Equal(3, set.Pictures));
        Assert.InRange(sets.Count, 300, 306);
    }

    [Fact]
    public void With_every_camera_silent_time_still_passes() =>
        Assert.InRange(Run(2, (_, ms) => ms % 33 == 0 && ms < 5000).Count(set => set.Pictures == 0), 9, 10);

    [Fact]
    public void Pictures_that_tracking_cannot_keep_up_with_are_discarded_oldest_first_and_counted()
    {
        var synchroniser = new FrameSynchroniser([false], framesPerSecond: 10);
        for (int frame = 0; frame < 10; frame++) synchroniser.Add(0, Picture, frame / 10.0);

        Assert.Equal((0.7, 7), (synchroniser.TryTake(1, out _)!.TimeS, synchroniser.Discarded(0)));
    }

    [Fact]
    public void A_file_is_waited_for_until_it_ends()
    {
        var synchroniser = new FrameSynchroniser([true, true], framesPerSecond: 10);
        synchroniser.Add(0, Picture, 0);
        Assert.Null(synchroniser.TryTake(60, out _));

        synchroniser.End(1);

        Assert.Equal([Picture, null], synchroniser.TryTake(60, out _)!.Images);
    }
}
