using System.Text.Json;
using BioTrack.HostLink.Logs;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Scoring;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tables;
using BioTrack.Sim.Tests.Offline.Media;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public sealed class ScoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private KnownChase Chase(string scenario = "open") => KnownChase.WithClearCapture(folder["run.mcap"], scenario);

    private CommandRun Score(IEnumerable<TrackPoint> points, params string[] more) =>
        CommandRun.Of(
            ["arena", "score", folder.Root, KnownChase.WriteTracks(folder["tracks.csv"], points), "--json", .. more]);

    private static double Number(JsonElement score, string key) => score.GetProperty(key).GetDouble();

    private static long[] Ids(JsonElement score, string key) =>
        [.. score.GetProperty(key).EnumerateArray().Select(id => id.GetInt64())];

    private static void AssertAgrees(KnownChase chase, JsonElement score)
    {
        Assert.Equal(KnownChase.OffsetS, Number(score, "offset_s"), tolerance: 0.02);
        Assert.Equal(chase.Result.Captured, score.GetProperty("captured").GetBoolean());
        Assert.Equal(chase.Result.TimeS, Number(score, "time_s"), tolerance: 0.15);
    }

    // The scorer's truth for each tick beside the simulator's own.
    private List<(TruthEntry Found, TruthEntry True)> Truths(string log, string tracks)
    {
        using var reader = LogReader.Open(folder[log]);
        var scorer =
            new RunScorer(LoggedRun.Read(reader), TrackletsCsv.Read(folder[tracks], null), tracks, new ScoreOptions());
        return [.. scorer.Entries().OfType<TruthEntry>()
            .Join(reader.Entries().OfType<TruthEntry>(), found => found.TimeNs, known => known.TimeNs, (found, known) =>
                (found, known))];
    }

    private static double MedianBearingErrorDeg(List<(TruthEntry Found, TruthEntry True)> truths) => truths
        .Select(pair => Math.Abs(Math.IEEERemainder(pair.Found.BearingDeg - pair.True.BearingDeg, 360))).Order()
            .ElementAt(truths.Count / 2);

    [Theory]
    [InlineData("open")]
    [InlineData("occlusion")]
    [InlineData("rough")]
    public void The_log_is_found_in_the_tracks_and_scored_as_the_simulator_scored_it(string scenario)
    {
        KnownChase chase = Chase(scenario);

        JsonElement score = Score(chase.Points).Json;

        AssertAgrees(chase, score);
        Assert.Equal([KnownChase.Robot], Ids(score, "robot_ids"));
        Assert.Equal([KnownChase.Target], Ids(score, "target_ids"));
        Assert.InRange(MedianBearingErrorDeg(Truths("run.mcap", "tracks.csv")), 0, 2);
    }

    [Fact]
    public void The_report_shows_the_paths_of_the_tracks_and_the_same_bearing_error()
    {
        KnownChase chase = Chase();

        JsonElement score =
            Score(chase.Points.Select(point => point with { Position = point.Position + new Vec3(50, 0, 0) })).Json;

        string page = File.ReadAllText(folder["run.scored.html"]);
        Assert.Matches("\"robot\":{\"x_m\":(48|49|50|51)\\.", page);
        Assert.Contains("Closest approach", page);
        double shownDeg = Convert.ToDouble(page.Split("Bearing error, RMS\",\"value\":\"")[1].Split('\\')[0], null);
        Assert.Equal(Number(score, "bearing_rms_deg"), shownDeg, tolerance: 0.06);
    }

    [Fact]
    public void Broken_tracks_are_joined_and_a_still_ghost_is_left_out()
    {
        KnownChase chase = Chase();
        long late = chase.Points[^1].Frame - 30;
        TrackPoint[] points =
        [
            .. chase.Points.Where(point => point.Frame < late - 5 || point.Frame > late)
                .Select(point => point.Frame > late ? point with { Id = point.Id + 20 } : point),
            .. chase.Points.Select(point => new TrackPoint(99, point.Frame, new Vec3(1, 1, 0))),
        ];
        new Random(1).Shuffle(points);

        JsonElement score = Score(points).Json;

        AssertAgrees(chase, score);
        Assert.Equal([7, 27], Ids(score, "robot_ids"));
        Assert.Equal([3, 23], Ids(score, "target_ids"));
    }

    [Fact]
    public void A_left_handed_arena_gives_the_same_bearings()
    {
        KnownChase chase = Chase();
        double expected = Number(Score(chase.Points).Json, "bearing_rms_deg");

        CommandRun mirrored =
            Score(
                chase.Points.Select(point => point with { Position = point.Position with { Y = -point.Position.Y } }));

        Assert.Equal(expected, Number(mirrored.Json, "bearing_rms_deg"));
        Assert.Contains("y negated", mirrored.Error);
    }

    [Fact]
    public void Other_movers_are_reported_and_the_user_can_name_the_target()
    {
        KnownChase chase = Chase("decoys");

        Assert.Contains("--target", Score(chase.Points).Error);
        AssertAgrees(chase, Score(chase.Points, "--target", "3").Json);
        Assert.Equal([10], Ids(Score(chase.Points, "--target", "10", "--robot", "7").Json, "target_ids"));
    }

    [Fact]
    public void The_options_overrule_the_clock_and_the_reach_of_a_capture()
    {
        KnownChase chase = Chase();
        string unix = KnownChase.WriteTracks(folder["unix.csv"], chase.Points, clockS: 1.7e9);
        JsonElement Run(params string[] more) =>
            CommandRun.Of(["arena", "score", folder.Root, unix, "--json", .. more]).Json;

        Assert.Equal(1.7e9 + KnownChase.OffsetS, Number(Run(), "offset_s"), tolerance: 0.02);
        AssertAgrees(chase, Run("--fps", "25"));
        Assert.Equal(2.4, Number(Run("--fps", "25", "--offset", "2.4"), "offset_s"));
        Assert.False(Run("--capture", "0.05").GetProperty("captured").GetBoolean());
        Assert.True(Number(Run("--capture", "1"), "time_s") < chase.Result.TimeS - 1);
    }

    [Fact]
    public void A_verdict_that_hangs_on_a_centimetre_gets_a_warning()
    {
        KnownChase chase = Chase();
        double closestM = Number(Score(chase.Points).Json, "closest_m");

        Assert.Contains("within 1 cm", Score(chase.Points, "--capture", $"{closestM}").Error);
        Assert.DoesNotContain("within 1 cm", Score(chase.Points, "--capture", "0.05").Error);
    }

    [Fact]
    public void Tracks_that_do_not_belong_to_the_log_are_refused()
    {
        KnownChase chase = Chase();
        long frames = chase.Points[^1].Frame + 100;

        Score(chase.Points.Where(point => point.Id == KnownChase.Target))
            .AssertRefused("tracks.csv", "run.mcap", "no track moves");
        Score(chase.Points.Select(point => point with { Position = point.Position * 100 })).AssertRefused("in metres");
        Score(chase.Points.Where(point => point.Id == KnownChase.Robot)).AssertRefused("nothing else");
        Score([.. chase.Points, .. chase.Points.Select(p => p with { Frame = p.Frame + frames })])
            .AssertRefused("--offset");
        Score(chase.Points, "--offset", "500").AssertRefused("500");
        Score(chase.Points, "--robot", "5").AssertRefused("--robot 5", "no such obj_id");
        Score(chase.Points, "--robot", "7", "--target", "7").AssertRefused("both");
        Score([]).AssertRefused("no tracks");
        Score(chase.Points, "--out", folder["run.mcap"]).AssertRefused("is a log");
        Assert.False(File.Exists(folder["run.scored.html"]));
    }

    [Fact]
    public void The_whole_chain_from_videos_and_measured_marks_finds_the_known_truth()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        JsonElement known = CommandRun.Of(
            "arena", "simulate", "open", "--seed", $"{Chase().Result.Seed}", "--cameras", "2",
            "--footage", folder["video"], "--out", folder["run"], "--json").Json;

        _ = CommandRun.Of(
            "arena", "calibrate", folder["video/points.csv"], "--out", folder["video/calibration.xml"], "--json").Json;
        _ = CommandRun.Of("arena", "track", folder["video"], "--out", folder["tracks.csv"], "--json").Json;
        JsonElement score = CommandRun.Of("arena", "score", folder["run"], folder["tracks.csv"], "--json").Json;

        Assert.Equal(SimulatedCameraRig.PreRollS, Number(score, "offset_s"), tolerance: 0.04);
        var truths = Truths("run/run.mcap", "tracks.csv");

        // Cameras cannot tell a capture from a miss by millimetres, so either may end the chase.
        Assert.True(score.GetProperty("captured").GetBoolean());
        Assert.InRange(Number(score, "time_s"), 0, Number(known, "time_s") + 0.2);
        var atCapture = truths.Where(pair => Math.Abs(pair.True.TimeNs / 1e9 - Number(score, "time_s")) < 0.15);
        Assert.InRange(atCapture.Min(pair => pair.True.RangeM), 0.15, 0.215);
        Assert.InRange(truths.Count, 0.95 * Number(known, "ticks"), Number(known, "ticks"));
        Assert.InRange(truths.Average(pair => Apart(pair.Found.Robot, pair.True.Robot)), 0, 0.02);
        Assert.InRange(truths.Average(pair => Apart(pair.Found.Target, pair.True.Target)), 0, 0.02);
        Assert.InRange(MedianBearingErrorDeg(truths), 0, 2);
        static double Apart(Placement a, Placement b) => double.Hypot(a.XM - b.XM, a.YM - b.YM);
    }
}
