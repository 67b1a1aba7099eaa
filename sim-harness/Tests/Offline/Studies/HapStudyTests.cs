using System.Numerics;
using System.Text.Json;
using BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;
using BioTrack.Studies.Hap;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Sim.Tests.Offline.Studies;

public sealed class HapStudyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Mean_shift_climbs_to_the_target_and_gives_the_inner_product_of_unit_histograms()
    {
        static ColourField Disc(float centre) => (x, y) => float.Hypot(x - centre, y) < 20 ? 0xFF0000 : 0;
        var meanShift = new HistogramMeanShift(Disc(0), new Box(0, 0, 40, 40));
        var halves = new HistogramMeanShift((x, _) => x < 0 ? 0xFF0000 : 0x0000FF, new Box(0, 0, 40, 40));

        Assert.InRange(meanShift.Seek(Disc(15), Vector2.Zero).Place.X, 12, 18);
        Assert.Equal(0, meanShift.Seek(Disc(90), Vector2.Zero).Resemblance);

        // (1, 0) · (1, 1) / √2
        Assert.Equal(MathF.Sqrt(0.5f), halves.Seek((_, _) => 0xFF0000, Vector2.Zero).Resemblance, 1e-4f);
    }

    [Fact]
    public void The_threshold_lies_between_seen_and_hidden_and_needs_both()
    {
        Assert.Equal(0.55f, HapCalibration.Threshold([0.95f, 0.85f, 0.1f, 0.9f, 0.3f]));
        Assert.Null(HapCalibration.Threshold([0.95f, 0.85f, 0.9f]));
        Assert.Null(HapCalibration.Threshold([]));
    }

    [Fact]
    public void Hap_beats_a_tuned_Kalman_filter_where_something_drags_the_measurement()
    {
        JsonElement result = CommandRun.Of("study", "hap", "--out", folder.Root, "--json").Json;
        string?[] holding = [.. result.GetProperty("rows").EnumerateArray()
            .Where(row => row.GetProperty("holds").GetBoolean()).Select(row => row.GetProperty("claim").GetString())];

        Assert.Contains("Past a look-alike: HAP beats MS-KF", holding);
        Assert.Contains("Behind foliage: HAP beats MS-KF", holding);
        Assert.Contains("MS overcomes a full occlusion (1.5 widths)", holding);
        Assert.Equal(4, Directory.GetFiles(folder.Root, "hap-*.png").Length);
    }

    [Fact]
    public void A_clip_with_an_occlusion_gives_settings_for_the_robot()
    {
        static Box? Target(int frame) => frame is >= 12 and < 22 ? null : new Box(30 + 5 * frame, 80, 24, 32);
        string clip = SyntheticScene.Write(folder["clip"], Enumerable.Range(0, 32).Select(Target));

        var run = CommandRun.Of("study", "hap", "--clip", clip, "--box", "18,64,24,32", "--out", folder.Root);

        Assert.Contains("target in 21 of 31 frames; mean shift alone identifies it in 11", run.Output);
        Assert.Matches(@"--set hap\.th2_percent=[3-7]\d --set hap\.b=\d+", run.Output);
    }

    [Fact]
    public void A_clip_that_cannot_serve_is_refused()
    {
        string clip = SyntheticScene.Write(folder["clip"], Enumerable.Repeat<Box?>(SyntheticScene.Walker(0), 3));

        CommandRun.Of("study", "hap", "--clip", clip, "--box", "28,64,24,32", "--out", folder.Root)
            .AssertRefused(clip, "never falls");
        CommandRun.Of("study", "hap", "--clip", clip).AssertRefused("--box");
        CommandRun.Of("study", "hap", "--box", "1,2,3,4").AssertRefused("--clip");
        CommandRun.Of("study", "dea", "--clip", clip).AssertRefused("--clip", "hap");
    }
}
