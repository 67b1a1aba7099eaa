using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.Media;
using BioTrack.Simulator.Linked;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class HilTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--pty", "0")]
    [InlineData("--pty", "0.0001")]
    [InlineData("--listen=127.0.0.1:0", "0")]
    [InlineData("--listen=127.0.0.1:0", "0.0001")]
    public void Hil_gives_the_trace_hash_of_sim(string port, string damage)
    {
        Assert.SkipWhen(port == "--pty" && OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        string[] chase = [ShortScenario("rough"), "--seed", "3", "--set", "pursue.lead_percent=40", "--json"];
        using var robot = new ServedRobot(port, "--damage", damage);
        CommandRun hil = robot.Run(["hil", .. chase]);
        Assert.Equal(CommandRun.Of(["sim", .. chase]).Json.GetRawText(), hil.Json.GetRawText());
        if (damage != "0") Assert.Matches(@": \d{3,} requests were sent again", hil.Error);
        else Assert.DoesNotContain("sent again", hil.Error);
    }

    [Fact]
    public void On_a_rate_limited_line_it_finds_a_rate_that_works_and_gives_the_same_hash()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux's pseudo-terminals keep every baud rate.");
        string scenario = ShortScenario(_folder, "rough", seconds: 1);
        using var robot = new ServedRobot("--pty", "--max-baud", "2000000");
        CommandRun hil = robot.Run("hil", scenario, "--json");
        Assert.Equal(HashOf(CommandRun.Of("sim", scenario, "--json")), HashOf(hil));

        // A busy computer may fail a rate that the line would carry.
        Assert.Matches("at (2,000,000|921,600|460,800) baud", hil.Error);
        robot.Say("stop");
    }

    [Fact]
    public void With_its_own_settings_the_robot_runs_as_sim_does_when_given_them()
    {
        using var robot = new ServedRobot("open", "--set", "drive.turn_limit_degps=60", "--set", "hap.b=7");
        string[] chase = [ShortScenario(_folder, "open", 2), "--controller", "no-fovea", "--set", "hap.b=10", "--json"];
        CommandRun hil = robot.Run(["hil", .. chase, "--own-settings", "--out", _folder["run"]]);
        CommandRun sim = CommandRun.Of(["sim", .. chase, "--set", "drive.turn_limit_degps=60"]);
        Assert.Equal(HashOf(sim), HashOf(hil));
        Assert.NotEqual(HashOf(CommandRun.Of(["sim", .. chase])), HashOf(hil));
        AssertReplays(hil.Json.GetProperty("ticks").GetInt32());
    }

    [Fact]
    public void A_log_played_into_the_robot_repeats_its_run_unless_a_setting_is_changed()
    {
        string logged = HashOf(CommandRun.Of(
            "sim", ShortScenario("rough"), "--set", "drive.turn_limit_degps=90", "--out", _folder["sim"], "--json"));
        using var robot = new ServedRobot();
        string[] play = ["hil", "--frames", _folder["sim/run.mcap"], "--json"];
        CommandRun played = robot.Run([.. play, "--out", _folder["run"]]);
        Assert.Equal(logged, HashOf(played));
        AssertReplays(played.Json.GetProperty("ticks").GetInt32());
        Assert.NotEqual(logged, HashOf(robot.Run([.. play, "--set", "drive.turn_limit_degps=40"])));
        robot.Run([.. play, "--out", _folder["sim"], "--force"]).AssertRefused("would replace the log that is played");
    }

    [Fact]
    public void A_log_with_frames_but_no_ticks_plays_as_a_video()
    {
        string scenario = ShortScenario(_folder, "open", seconds: 1);
        JsonElement sim = CommandRun.Of("sim", scenario, "--controller=blob", "--out", _folder["sim"], "--json").Json;
        using var robot = new ServedRobot();
        JsonElement played = robot.Run("hil", "--frames", _folder["sim/run.mcap"], "--json").Json;
        Assert.Equal(sim.GetProperty("ticks").GetInt32(), played.GetProperty("ticks").GetInt32());
    }

    [Fact]
    public void A_robot_with_a_past_gives_the_same_hash_and_keeps_its_own_settings()
    {
        using var robot = new ServedRobot("open", "--set", "hap.coast_ms=900");
        robot.Say("arm", "--seconds", "0.5");
        string[] taught = [ShortScenario("hide"), "--seed", "2", "--learn-from", "1", "--controller", "no-hap"];
        foreach (string[] chase in (string[][])[["occlusion"], [ShortScenario("drab")], taught])
            Assert.Equal(
                CommandRun.Of(["sim", .. chase, "--json"]).Json.GetRawText(),
                robot.Run(["hil", .. chase, "--json"]).Json.GetRawText());
        Assert.Equal("900", robot.Say("settings", "get", "hap.coast_ms").Trim());
    }

    [Fact]
    public void Hil_writes_a_log_that_replays_and_a_report()
    {
        using var robot = new ServedRobot();
        int ticks = robot.Run("hil", ShortScenario("open"), "--out", _folder["run"], "--json").Json.GetProperty("ticks")
            .GetInt32();
        AssertReplays(ticks);
        robot.Run("hil", "--out", _folder["run"]).AssertRefused("exists already");
    }

    [Theory]
    [InlineData("10", 40)]
    [InlineData("25", 16)]
    [InlineData("5", 80)]
    public void Frames_play_at_their_own_rate_and_the_robot_sees_the_target_in_them(string fps, int ticks)
    {
        for (int frame = 0; frame < 40; frame++)
            ImageFile.WritePng(_folder[$"in/{frame:D3}.png"], TargetAt(100 + (2 * frame)));
        using var robot = new ServedRobot();
        JsonElement result = robot
            .Run("hil", "--frames", _folder["in"], "--fps", fps, "--out", _folder["run"], "--json")
            .Json;
        Assert.Equal(ticks, result.GetProperty("ticks").GetInt32());
        Assert.InRange(result.GetProperty("seen_ticks").GetInt32(), ticks / 2, ticks);
        AssertReplays(ticks);
    }

    [Theory]
    [InlineData("null", 20)]
    [InlineData("setpts='if(lt(N,30),PTS,PTS+1/TB)'", 30)]
    public void A_video_plays_for_as_long_as_its_time_stamps_say(string filter, int ticks)
    {
        Logs.Tools.Find("ffmpeg");
        string clip = _folder["clip.mkv"];
        Ffmpeg.Ask(
            "ffmpeg", clip, "-f", "lavfi", "-i", "testsrc=s=96x96:r=30:d=2", "-vf", filter, "-c:v", "ffv1", clip);
        using var video = new VideoRecording(clip, framesPerSecond: null);
        Assert.Equal(ticks, video.Ticks(_ => { }).Count());
    }

    [Fact]
    public void A_picture_is_cropped_to_its_middle_square()
    {
        byte[] frame = CameraFrame.From(TargetAt(64));
        Assert.Equal(
            [165, 50, 165, 157],
            frame.AsSpan(50 * FrameFormat.RowBytes, 4).ToArray().Select(level => (int)level),
            (a, b) => Math.Abs(a - b) <= 2);
        Assert.Equal([128, 128, 128, 128], frame[^4..]);
    }

    [Theory]
    [InlineData("--controller blob", "does not run on a robot")]
    [InlineData("--fps 10", "--frames only")]
    [InlineData("open --frames clip.mp4", "--frames and scenario")]
    [InlineData("--seed 4 --frames clip.mp4", "--frames and --seed")]
    [InlineData("--frames no-such-clip.mp4", "no such file")]
    [InlineData("--baud fast", "--baud fast")]
    public void Bad_options_are_refused_before_the_port_is_opened(string options, string cause) =>
        CommandRun.Of(["hil", .. options.Split(' '), "--port", _folder["no-port"]]).AssertRefused(cause);

    /// <summary>A built-in scenario that ends early.</summary>
    internal static string ShortScenario(TempFolder folder, string name, double seconds)
    {
        IEnumerable<string> lines = CommandRun.Of("scenario", name).Output.Split('\n').Where(
            line => !line.StartsWith("time_limit_s", StringComparison.Ordinal));
        return folder.Write($"{name}.toml", string.Join('\n', lines.Prepend($"time_limit_s = {seconds}")));
    }

    /// <summary>The default target on grey, in a picture of 320 x 192.</summary>
    private static RgbImage TargetAt(int left)
    {
        var image = new RgbImage(320, 192);
        Array.Fill(image.Pixels, (byte)128);
        for (int y = 90; y < 114; y++)
            for (int x = left; x < left + 36; x++)
                (y < 100 ? (byte[])[26, 60, 168] : [206, 171, 27]).CopyTo(image.Pixels, 3 * ((y * image.Width) + x));
        return image;
    }

    private void AssertReplays(int ticks)
    {
        JsonElement replay = CommandRun.Of("replay", _folder["run/run.mcap"], "--json").Json;
        Assert.Equal((ticks, 0), (replay.GetProperty("ticks").GetInt32(), replay.GetProperty("mismatches").GetInt32()));
        Assert.True(File.Exists(_folder["run/report.html"]));
    }

    private string ShortScenario(string name) => ShortScenario(_folder, name, seconds: 4);

    private static string HashOf(CommandRun run) => run.Json.GetProperty("trace_hash").GetString()!;
}
