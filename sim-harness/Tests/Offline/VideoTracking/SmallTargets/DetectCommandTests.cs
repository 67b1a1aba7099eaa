using System.Globalization;
using System.Text.Json;
using BioTrack.Media;
using BioTrack.Sim.Tests.Offline.Media;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

public sealed class DetectCommandTests : IDisposable
{
    private const int Frames = 24, Width = 120, Height = 60, DarkRow = 16, LightRow = 43;

    private readonly TempFolder folder = new();
    private readonly string footage, csv;

    /// <summary>Two squares of 5 pixels cross a grey picture: a dark one, and a light one below it.</summary>
    public DetectCommandTests()
    {
        (footage, csv) = (folder["frames"], folder["found.csv"]);
        for (int frame = 0; frame < Frames; frame++)
        {
            var image = new RgbImage(Width, Height);
            Array.Fill(image.Pixels, (byte)128);
            for (int row = -2; row <= 2; row++)
            {
                image.Pixels.AsSpan(3 * ((DarkRow + row) * Width + XAt(frame) - 2), 15).Clear();
                image.Pixels.AsSpan(3 * ((LightRow + row) * Width + XAt(frame) - 2), 15).Fill(255);
            }

            ImageFile.WritePng($"{footage}/{frame}.png", image);
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("dark", "none", DarkRow)]
    [InlineData("light", "none", LightRow)]
    [InlineData("dark", "grid", DarkRow)]
    [InlineData("dark", "fixed-speed", DarkRow)]
    [InlineData("dark", "facilitation", DarkRow)]
    public void It_writes_the_target_of_each_frame_in_the_video_s_own_pixels(string target, string tracker, int row)
    {
        JsonElement summary = Detect("--subsample", "3", "--target", target, "--tracker", tracker, "--json").Json;

        Assert.Equal(Frames, summary.GetProperty("frames").GetInt32());
        Assert.Equal("frame,x,y,response", File.ReadLines(csv).First());
        Assert.Equal(Enumerable.Range(0, Frames), Rows().Select(values => (int)values[0]));
        Assert.Equal(0, Rows()[0][3]);
        Assert.All(Rows().Skip(Frames / 2), values =>
        {
            Assert.Equal(XAt((int)values[0]), values[1], 10.0);
            Assert.Equal(row, values[2], 3.0);
        });
    }

    [Fact]
    public void A_light_target_is_tracked_as_a_dark_one_is_on_the_negative()
    {
        Detect("--subsample", "3", "--tracker", "grid");
        double[][] dark = Rows();
        foreach (string file in Directory.GetFiles(footage))
        {
            RgbImage image = ImageFile.Read(file);
            for (int i = 0; i < image.Pixels.Length; i++) image.Pixels[i] ^= 0xFF;
            ImageFile.WritePng(file, image);
        }

        Detect("--subsample", "3", "--tracker", "grid", "--target", "light");

        Assert.Equal(dark.Select(values => values[..3]), Rows().Select(values => values[..3]));
    }

    [Theory]
    [InlineData("--target-size", "8", 3, "target_size")]
    [InlineData("--target-size", "1", 1, "target_size")]
    [InlineData("--blur", "2", 1, "option")]
    public void It_says_what_decided_the_scale(string option, string value, int subsample, string source)
    {
        JsonElement summary = Detect(option, value, "--json").Json;

        Assert.Equal(subsample, summary.GetProperty("subsample").GetInt32());
        Assert.Equal(source, summary.GetProperty("subsample_from").GetString());
    }

    [Fact]
    public void A_damaged_frame_has_a_row_with_no_response_and_the_rest_keep_their_numbers()
    {
        folder.Write("frames/9.png", "not a picture");

        CommandRun run = Detect("--subsample", "3", "--json");

        Assert.Equal(1, run.Json.GetProperty("skipped_frames").GetInt32());
        Assert.Contains("9.png", run.Error);
        Assert.Equal([9, .. Rows()[8][1..3], 0], Rows()[9]);
        Assert.Equal(XAt(Frames - 1), Rows()[Frames - 1][1], 10.0);
    }

    [Fact]
    public void A_threshold_silences_what_is_weaker() =>
        Assert.Equal(0, Detect("--threshold", "5", "--json").Json.GetProperty("frames_with_response").GetInt32());

    [Fact]
    public void The_annotated_video_has_the_marker_and_states_its_rate()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        Detect("--subsample", "3", "--video", folder["marked.mp4"]);
        double[] last = Rows()[^1];

        using FrameSource video = FrameSource.Open(folder["marked.mp4"]);
        byte[] pixels = video.Frames().Last().Pixels;
        Assert.InRange(pixels[3 * (((int)last[2] + 8) * Width + (int)last[1])], 160, 255);
        Assert.Equal(
            60, CommandRun.Of("detect", video.Name, "--out", csv, "--json").Json.GetProperty("fps").GetDouble());
    }

    [Fact]
    public void A_frame_of_another_size_is_named_and_the_rows_before_it_are_kept()
    {
        ImageFile.WritePng($"{footage}/7.png", new RgbImage(10, 10));
        folder.Write("found.csv", "earlier");

        Detect().AssertRefused("7.png", "changes size", "found.partial.csv");

        Assert.Equal("earlier", File.ReadAllText(csv));
        Assert.Equal(8, File.ReadLines(folder["found.partial.csv"]).Count());
    }

    [Theory]
    [InlineData("--subsample", "0", "from 1 to 100")]
    [InlineData("--subsample", "20", "needs 5 each way")]
    [InlineData("--target-size", "0", "from 0.1 to 250")]
    [InlineData("--blur", "-1", "from 0 to 200")]
    [InlineData("--threshold", "NaN", "from 0 to 100")]
    public void A_bad_value_is_refused(string option, string value, string cause) =>
        Detect(option, value).AssertRefused(option, cause);

    [Fact]
    public void Other_mistakes_are_named()
    {
        CommandRun.Of("detect", footage, "--out", csv).AssertRefused("--fps", "is needed");
        CommandRun.Of("detect", footage, "--fps", "0", "--out", csv).AssertRefused("--fps 0");
        Detect("--tracker", "kalman").AssertRefused("kalman", "facilitation");
        Detect("--target-size", "5", "--subsample", "2").AssertRefused("--target-size", "only one");
        Detect("--video", csv).AssertRefused("--video", "overwrite");
    }

    [Fact]
    public void It_follows_the_object_in_the_real_video_and_warns_when_it_does_not()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        string video = SharedData.Path("small-target-60hz.mp4");

        // Model-labelled, in frames where the object stands against the sky.
        (int Frame, int X, int Y)[] labels =
            [(10, 408, 78), (100, 43, 96), (130, 59, 66), (160, 141, 99), (280, 412, 105)];
        var run = CommandRun.Of("detect", video, "--out", csv);

        Assert.Equal("", run.Error);
        Assert.Contains("Chose --subsample 3 from the first frames", run.Output);
        Assert.All(labels, label =>
            Assert.InRange(double.Hypot(Rows()[label.Frame][1] - label.X, Rows()[label.Frame][2] - label.Y), 0, 12));
        Assert.Contains("jumps", CommandRun.Of("detect", video, "--subsample", "1", "--out", csv).Error);
    }

    private static int XAt(int frame) => 10 + 4 * frame;

    private CommandRun Detect(params string[] options) =>
        CommandRun.Of(["detect", footage, "--fps", "60", "--out", csv, .. options]);

    private double[][] Rows() => [.. File.ReadLines(csv).Skip(1).Select(line =>
        line.Split(',').Select(field => double.Parse(field, CultureInfo.InvariantCulture)).ToArray())];
}
