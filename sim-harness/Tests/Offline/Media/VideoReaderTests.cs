using BioTrack.Media;

namespace BioTrack.Sim.Tests.Offline.Media;

public sealed class VideoReaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ts", 9)]
    [InlineData("mp4", 7)]
    [InlineData("mkv", 10)]
    [InlineData("avi", 1)]
    public void Frames_after_a_lost_packet_keep_their_numbers(string container, int packet)
    {
        string path = TestVideo.Make(
            folder[$"lost.{container}"],
            $@"{TestVideo.Numbered} -pix_fmt yuv420p -qp 5 -g 5 -bf 0 -c:v libx264 " +
            $@"-bsf:v noise=amount=0:drop=eq(n\,{packet})");

        using FrameSource source = FrameSource.Open(path);
        int?[] numbers = [.. source.Read().Select(frame => TestVideo.NumberIn(frame.Image))];

        Assert.Null(numbers[packet]);
        Assert.Equal(Enumerable.Range(15, TestVideo.Frames - 15).Cast<int?>(), numbers[15..]);
        Assert.Equal(25, source.FramesPerSecond);
        Assert.Contains($"skipped {numbers.Count(number => number is null)} ", Assert.Single(source.Warnings));
    }

    [Fact]
    public void A_lost_key_frame_among_reordered_pictures_shifts_no_number_unless_gaps_are_to_be_ignored()
    {
        string path = TestVideo.Make(
            folder["lost.mkv"],
            $"{TestVideo.Numbered} -pix_fmt yuv420p -qp 5 -c:v libx264 -x264-params keyint=8:bframes=2:b-adapt=0 " +
            @"-sc_threshold 0 -bsf:v noise=amount=0:drop=eq(n\,8)");

        using FrameSource source = FrameSource.Open(path), counted = FrameSource.Open(path, ignoreGaps: true);
        VideoFrame last = source.Read().Last();

        Assert.Equal((TestVideo.Frames - 1, TestVideo.Frames - 1), (last.Number, TestVideo.NumberIn(last.Image)));
        Assert.Equal(TestVideo.Frames - source.SkippedFrames, counted.Read().Count());
    }

    [Fact]
    public void Short_motion_jpeg_frames_are_skipped_wherever_they_are_cut()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        Ffmpeg.Ask("ffmpeg", "", [.. TestVideo.Numbered.Split(' '), "-start_number", "0", "-y", folder["%d.jpg"]]);
        (int Frame, double Kept)[] cuts = [(0, 0.1), (8, 0.1), (15, 0.7), (TestVideo.Frames - 1, 0.5)];
        foreach ((int frame, double kept) in cuts)
        {
            byte[] whole = File.ReadAllBytes(folder[$"{frame}.jpg"]);
            File.WriteAllBytes(folder[$"{frame}.jpg"], whole[..(int)(kept * whole.Length)]);
        }

        using FrameSource source = FrameSource.Open(TestVideo.Make(folder["cut.avi"], "-c copy", folder["%d.jpg"]));

        Assert.Equal(
            Enumerable.Range(0, TestVideo.Frames).Select(n => cuts.Any(cut => cut.Frame == n) ? null : (int?)n),
            source.Read().Select(frame => TestVideo.NumberIn(frame.Image)));
        Assert.Equal(cuts.Length, source.SkippedFrames);
    }

    [Fact]
    public void A_camera_that_halves_its_rate_loses_no_frames_and_each_is_placed_by_its_time()
    {
        string path = TestVideo.Make(
            folder["phone.mp4"],
            $@"{TestVideo.Numbered} -vf select=lt(n\,10)+not(mod(n\,2)) -vsync vfr -qp 0 -pix_fmt yuv420p");

        using FrameSource source = FrameSource.Open(path);

        Assert.Equal(25, source.FramesPerSecond);
        Assert.Equal(
            Enumerable.Range(0, TestVideo.Frames).Where(n => n < 10 || n % 2 == 0)
                .Select((n, number) => (number, (int?)n, n / 25.0)),
            source.Read().Select(frame =>
                (frame.Number, TestVideo.NumberIn(frame.Image), Math.Round(frame.TimeS!.Value, 6))));
        Assert.Contains("rate varies", Assert.Single(source.Warnings));
    }

    [Theory]
    [InlineData("0 1 2 4 5 6", "0 1 2 4 5 6")]
    [InlineData("0 1.1 1.9 3.1 7 8 9", "0 1 2 3 7 8 9")]
    [InlineData("0 1 3 5 6 7", "0 1 3 5 6 7")]
    [InlineData("0 1 2 4 6 8 10 12 14 16 17 18", "0 1 2 3 4 5 6 7 8 9 10 11")]
    [InlineData("5 6 7 0 1 9000 9001", "0 1 2 3 4 5 6")]
    public void Gaps_in_a_steady_rate_are_lost_frames_but_slow_runs_and_resets_are_not(string ticks, string numbers)
    {
        double?[] stampsS = [.. ticks.Split(' ').Select(tick => (double?)(double.Parse(tick, null) / 30))];
        var clock = new FrameClock(30, originS: null);

        IEnumerable<int> given = stampsS.Select((_, i) =>
        {
            clock.Advance([.. stampsS.Skip(i).Take(1 + FrameClock.LookAhead)]);
            return clock.Number;
        });

        Assert.Equal(numbers, string.Join(' ', given));
    }

    [Fact]
    public void A_rotated_video_comes_upright_and_its_pixel_aspect_is_written_again()
    {
        string wide = TestVideo.Make(folder["wide.mp4"], $"{TestVideo.Numbered} -vf setsar=4/3");
        string turned = TestVideo.Make(folder["turned.mp4"], "-c copy -metadata:s:v rotate=90", wide);

        using FrameSource source = FrameSource.Open(turned);
        Assert.SkipWhen(source.Width == 64 && !Ffmpeg.Ask("ffprobe", "", "-show_streams", turned).Contains("rotation"),
            "This ffmpeg writes no rotation from metadata.");
        using (var writer = new VideoWriter(folder["out.mp4"], source.Width, source.Height, 25, source.PixelAspect))
        {
            writer.Write(source.Frames().First());
            writer.Finish();
        }

        using FrameSource written = FrameSource.Open(folder["out.mp4"]);
        Assert.Equal((48, 64, 0.75), (written.Width, written.Height, written.PixelAspect));
    }

    [Theory]
    [InlineData("gray16le", 7000, 1)]
    [InlineData("gray16le", 0, 16)]
    [InlineData("gray12le", 900, 1)]
    public void Deep_video_is_scaled_by_one_range_for_all_frames(string format, int black, int gain)
    {
        string path = TestVideo.Make(
            folder["thermal.mkv"],
            $"-f lavfi -i color=s=64x48:d=0.24,format={format},geq={black}+{gain}*51*N -c:v ffv1");

        using FrameSource source = FrameSource.Open(path);

        Assert.Equal([0, 51, 102, 153, 204, 255], source.Frames().Select(image => (int)image.Pixels[0]));
    }

    [Fact]
    public void A_live_file_gives_every_frame_with_its_time_and_a_missing_one_gives_the_cause()
    {
        string path = TestVideo.Make(folder["live.mkv"], $"{TestVideo.Numbered} -frames:v 5 -c:v ffv1");
        using var live = new LiveSource(path);
        using var absent = new LiveSource(folder["absent.mp4"]);

        for (int number = 0; number < 5; number++)
        {
            LiveFrame frame = live.Next()!;
            Assert.Equal((number, number / 25.0), (TestVideo.NumberIn(frame.Image), frame.TimeS));
        }

        Assert.Null(live.Next());
        Assert.Null(absent.Next());
        Assert.Contains("No such file", absent.Error);
    }

    [Fact]
    public async Task Disposing_of_a_live_source_ends_the_wait_for_a_frame()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        var live = new LiveSource("lavfi:color=s=32x32:r=0.001");
        Assert.NotNull(live.Next());
        Task reading = Task.Run(() => { while (live.Next() is not null) { } }, TestContext.Current.CancellationToken);

        live.Dispose();

        await reading;
        Assert.Null(live.Next());
    }
}
