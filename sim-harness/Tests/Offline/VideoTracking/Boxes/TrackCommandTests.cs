using System.Text.Json;
using BioTrack.Media;
using BioTrack.Sim.Tests.Offline.Media;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;

public sealed class TrackCommandTests : IDisposable
{
    private const int Frames = 6;
    private const string FirstBox = "28,64,24,32";

    private readonly TempFolder folder = new();
    private readonly string footage, csv;

    public TrackCommandTests()
    {
        IEnumerable<Box?> targets = Enumerable.Range(0, Frames).Select(i => (Box?)SyntheticScene.Walker(i));
        (footage, csv) = (SyntheticScene.Write(folder["frames"], targets), folder["boxes.csv"]);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_writes_a_row_a_frame_that_serves_as_ground_truth()
    {
        JsonElement plain = CommandRun.Of("track", footage, "--box", FirstBox, "--out", csv, "--json").Json;
        JsonElement scored =
            CommandRun.Of("track", footage, "--truth", csv, "--out", folder["again.csv"], "--json").Json;

        Assert.Equal(["frame,x,y,w,h,confidence,lost", $"0,{FirstBox},1,0"], File.ReadLines(csv).Take(2));
        Assert.Equal(Frames + 1, File.ReadLines(csv).Count());
        Assert.Equal(JsonValueKind.Null, plain.GetProperty("score").ValueKind);
        Assert.InRange(scored.GetProperty("score").GetProperty("mean_overlap").GetDouble(), 0.99, 1);
    }

    [Fact]
    public void The_truth_scores_but_does_not_steer()
    {
        folder.Write("frames/GroundTruth_Rect.txt", "29,65,24,32\n200,1,24,32\n");
        CommandRun.Of("track", footage, "--box", FirstBox, "--out", folder["blind.csv"]);

        var run = CommandRun.Of("track", footage, "--out", csv);

        Assert.Equal(File.ReadAllText(folder["blind.csv"]), File.ReadAllText(csv));
        Assert.Contains("Over 2 labelled frames: success 50.0%", run.Output);
        Assert.Contains($"lists 2 frames, but {footage} has {Frames}", run.Error);
    }

    [Fact]
    public void The_seed_decides_the_particles()
    {
        string Boxes(string seed)
        {
            CommandRun.Of("track", footage, "--box", FirstBox, "--out", csv, "--method", "guo", "--seed", seed);
            return File.ReadAllText(csv);
        }

        Assert.Equal(Boxes("1"), Boxes("1"));
        Assert.NotEqual(Boxes("1"), Boxes("2"));
    }

    [Fact]
    public void The_annotated_video_shows_the_box_and_can_itself_be_tracked()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        CommandRun.Of("track", footage, "--box", FirstBox, "--out", csv, "--video", folder["boxes.mp4"]);

        JsonElement again =
            CommandRun.Of("track", folder["boxes.mp4"], "--truth", csv, "--out", folder["b.csv"], "--json").Json;

        Assert.Equal(Frames, again.GetProperty("frames").GetInt32());
        Assert.Equal(1, again.GetProperty("score").GetProperty("success_rate").GetDouble());
        using FrameSource video = FrameSource.Open(folder["boxes.mp4"]);
        int greenOnOutline = video.Frames().First().Pixels[3 * (64 * SyntheticScene.Width + 40) + 1];
        Assert.InRange(greenOnOutline, 150, 255); // The blue square beneath has 30.
    }

    [Fact]
    public void A_corrupt_frame_is_skipped_counted_and_flagged()
    {
        CommandRun.Of("track", footage, "--box", FirstBox, "--out", folder["truth.csv"]);
        folder.Write("frames/3.png", "not a picture");

        var run = CommandRun.Of("track", footage, "--truth", folder["truth.csv"], "--out", csv, "--json");

        Assert.Contains("3.png", run.Error);
        Assert.Equal(1, run.Json.GetProperty("skipped_frames").GetInt32());
        Assert.Equal(1, run.Json.GetProperty("score").GetProperty("success_rate").GetDouble());
        Assert.Matches("^3,.*,0,1$", File.ReadAllLines(csv)[4]);
        Assert.Matches("^5,.*,0$", File.ReadAllLines(csv)[^1]);
    }

    [Fact]
    public void Frames_without_the_target_are_flagged_and_the_flag_is_scored()
    {
        Box?[] targets =
            [.. Enumerable.Range(0, 16).Select(i => i is < 6 or > 10 ? (Box?)SyntheticScene.Walker(i) : null)];
        folder.Write("frames/groundtruth.txt", string.Join('\n', targets.Select(target => target is Box b
            ? $"{b.Left},{b.Top},{b.Right},{b.Top},{b.Right},{b.Bottom},{b.Left},{b.Bottom}"
            : "0")));

        JsonElement flag = CommandRun.Of("track", SyntheticScene.Write(footage, targets), "--out", csv, "--json").Json
            .GetProperty("lost_flag");

        Assert.Equal("0000001111100000", string.Concat(File.ReadLines(csv).Skip(1).Select(row => row[^1])));
        Assert.Equal(5, flag.GetProperty("off_target_frames").GetInt32());
        Assert.Equal(1, flag.GetProperty("recall").GetDouble());
    }

    [Fact]
    public void A_frame_of_another_size_costs_neither_the_work_done_nor_an_earlier_result()
    {
        ImageFile.WritePng(folder["frames/4.png"], new RgbImage(10, 10));
        folder.Write("boxes.csv", "earlier");

        CommandRun.Of("track", footage, "--box", FirstBox, "--out", csv).AssertRefused("4.png", "boxes.partial.csv");

        Assert.Equal("earlier", File.ReadAllText(csv));
        Assert.Equal(5, File.ReadLines(folder["boxes.partial.csv"]).Count());
    }

    [Theory]
    [InlineData("1,2,3", "four numbers")]
    [InlineData("1,2,NaN,4", "four numbers")]
    [InlineData("10,10,0,20", "at least 2 pixels")]
    [InlineData("300,10,20,20", "outside the frame of 240 x 160")]
    [InlineData("-900,10,2000,20", "far larger")]
    public void A_bad_box_is_refused(string box, string cause) =>
        CommandRun.Of("track", footage, "--box", box, "--out", csv).AssertRefused("--box", cause);

    [Fact]
    public void Other_mistakes_are_named()
    {
        string truth = folder.Write("truth.txt", "29,65,24,32");

        CommandRun.Of("track", footage, "--out", csv).AssertRefused("--box", "is needed");
        CommandRun.Of("track", footage, "--truth", truth, "--out", truth)
            .AssertRefused("--out", "overwrite the ground truth");
        CommandRun.Of("track", footage, "--truth", truth, "--out", csv, "--video", folder["a.txt"])
            .AssertRefused("a.txt", ".mp4");
        CommandRun.Of("track", footage, "--method", "csrt").AssertRefused("csrt", "guo");
    }

    [Fact]
    public void The_public_sequences_stay_well_above_the_floor()
    {
        double[] rates = [.. Directory.GetDirectories(SharedData.Path("sequences")).Select(sequence =>
            CommandRun.Of("track", sequence, "--out", csv, "--json").Json.GetProperty("score")
                .GetProperty("success_rate").GetDouble())];

        // The margin allows for the skier being lost on a processor that rounds differently.
        Assert.InRange(rates.Average(), 0.75, 1);
    }
}
