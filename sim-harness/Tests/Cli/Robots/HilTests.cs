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

    /// <summary>A built-in scenario that ends after four seconds.</summary>
    private string ShortScenario(string name)
    {
        IEnumerable<string> lines = CommandRun.Of("scenario", name).Output.Split('\n').Where(
            line => !line.StartsWith("time_limit_s", StringComparison.Ordinal));
        return _folder.Write($"{name}.toml", string.Join('\n', lines.Prepend("time_limit_s = 4")));
    }
}
