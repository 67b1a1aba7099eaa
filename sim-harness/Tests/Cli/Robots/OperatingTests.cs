using System.Text;
using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;
using BioTrack.Media;

namespace BioTrack.Sim.Tests.Cli.Robots;

/// <summary>The commands that operate a robot, against a virtual one.</summary>
public sealed class OperatingTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ServedRobot _robot = new("open");

    public void Dispose()
    {
        _robot.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Drive_moves_the_robot_and_its_history_shows_it()
    {
        _robot.Run("history", "--out", _folder["last.csv"]).AssertRefused("has not run");
        Assert.Matches(@"Stopped after 1\.\d s, -0\.\d\d m ahead", _robot.Say("drive", "--speed", "-0.2"));
        _robot.Say("history", "--out", _folder["last.csv"]);
        string[][] rows = [.. File.ReadLines(_folder["last.csv"]).Select(line => line.Split(','))];
        Assert.StartsWith("-0.", rows[^2][Array.IndexOf(rows[0], "left_duty")]);

        _robot.Run("history", "--out", _folder["last.csv"]).AssertRefused("exists already");
        _robot.Say("history", "--out", _folder["last.mcap"]);
        Assert.Equal(0, CommandRun.Of("report", _folder["last.mcap"]).ExitCode);
        _robot.Run("advisors", "export", "--out", _folder["last.mcap"]).AssertRefused("is a log");
    }

    [Fact]
    public void Arm_says_why_the_robot_stopped_by_itself()
    {
        _robot.Say("settings", "set", "safety.low_battery_mv=9000");
        _robot.Run("arm").AssertRefused("stopped by itself: the battery is low");
        _robot.Run("drive", "--turn", "30", "--seconds", "20").AssertRefused("stopped by itself: the battery is low");
    }

    [Fact]
    public void Stop_ends_a_run_that_the_button_began()
    {
        using var running = new ServedRobot("--arm");
        running.Run("settings", "save").AssertRefused("the robot is armed");
        running.Say("stop");
        Assert.Contains("Saved", running.Say("settings", "save"));
    }

    [Fact]
    public void Settings_go_to_a_file_and_back()
    {
        int was = SettingTable.Describe(Setting.DoubtGain).Default;
        Assert.Contains($"hap.b = 37 (was {was})", _robot.Say("settings", "set", "HAP.B=37", "use.dea=0"));
        _robot.Say("settings", "export", "--out", _folder["tuned.toml"]);
        CommandRun.Of("settings", "export", "--out", _folder["defaults.toml"]);
        _robot.Say("settings", "load", _folder["defaults.toml"]);
        Assert.Empty(Changed());
        _robot.Say("settings", "load", _folder["tuned.toml"], "--save");
        Assert.Equal(["hap.b=37", "use.dea=0"], Changed());
    }

    [Fact]
    public void A_settings_file_of_version_1_reads_as_windows_saves_it()
    {
        File.WriteAllText(
            _folder["v1.toml"],
            "version = 1\r\n\r\n[Settings]\r\nHap.B = 37 # λ\r\n\"use.dea\" = false\r\n",
            Encoding.Unicode);
        _robot.Say("settings", "load", _folder["v1.toml"]);
        Assert.Equal(["hap.b=37", "use.dea=0"], Changed());
    }

    [Theory]
    [InlineData("version = 1\n[settings]\nhap.b = 37\nuse.dea = 2", "line 4: use.dea takes a whole number from 0 to 1")]
    [InlineData("version = 1\n[settings]\nhap.b = 37\nhap.c = 2", "line 4: no setting is named 'hap.c'")]
    [InlineData("version = 1\n[settings]\nhap.b = 37\nHAP.B = 2", "given twice")]
    [InlineData("version = 1\nuse.dea = 0\n[settings]\nhap.b = 37", "line 2: use.dea is not a known key")]
    [InlineData("version = 2\n[settings]\nhap.b = 37", "Update biotrack")]
    [InlineData("version = 1\nhap.b = 37", "[settings]")]
    public void A_bad_settings_file_changes_nothing(string text, string cause)
    {
        _robot.Run("settings", "load", _folder.Write("bad.toml", text)).AssertRefused("bad.toml", cause);
        Assert.Empty(Changed());
    }

    [Fact]
    public void Teaching_from_a_saved_snapshot_sets_the_colour_that_it_shows()
    {
        _robot.Say("snapshot", "--out", _folder["view.png"], "--zoom", "3");
        RgbImage view = ImageFile.Read(_folder["view.png"]);
        Assert.Equal((288, 288), (view.Width, view.Height));
        Assert.True(view.Pixels.Distinct().Count() > 50);

        string[] teach = ["teach", "obstacle", "--snapshot", _folder["view.png"], "--region", "30,30,24,24"];
        string[] printed = CommandRun.Of(teach).Output.Replace(" ", "").Split(
            '\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        _robot.Say(teach);
        Assert.Equal(printed, Changed());
        _robot.Run("teach", "target", "--region", "90,0,10,10").AssertRefused("--region 90,0,10,10", "96 x 96");
        _robot.Run("teach", "target", "--region", "1,2,3").AssertRefused("X,Y,W,H");
    }

    [Fact]
    public void Advisors_are_merged_imported_and_exported()
    {
        // A file of format 1: one matrix of one row.
        File.WriteAllBytes(_folder["red"], Convert.FromHexString("425441440101DC05010001001E2801E8036C8F81D7"));
        var learned = new Advisor([.. AdvisorSet.Features.Select(_ => 90)], Policy.Search, 2000);
        AdvisorFile.Write(_folder["blue"], new AdvisorSet([new(1000, 1, [learned])]).Export());
        Assert.Contains(
            "in 2 matrices",
            CommandRun.Of("advisors", "merge", _folder["red"], _folder["blue"], "--out", _folder["team"]).Output);
        _robot.Say("advisors", "import", _folder["team"]);
        _robot.Say("advisors", "export", "--out", _folder["back"]);
        Assert.Equal(File.ReadAllBytes(_folder["team"]), File.ReadAllBytes(_folder["back"]));

        File.WriteAllBytes(_folder["cut"], File.ReadAllBytes(_folder["team"])[..^1]);
        _robot.Run("advisors", "import", _folder["cut"]).AssertRefused("cut: the advisors are damaged");
        _robot.Run("advisors", "import", _folder.Write("empty", "")).AssertRefused("is not a file from");
    }

    [Fact]
    public void A_host_that_does_not_share_is_told_that_the_port_is_busy()
    {
        var address = new PortAddress(_robot.Address);
        using RobotClient first = RobotClient.Connect(address);
        var refusal = Assert.Throws<LinkException>(
            () => RobotClient.Connect(address, answerLimit: TimeSpan.FromSeconds(0.4)));
        Assert.Contains("the port is busy", refusal.Message);
        Assert.Equal(Setting.Count, first.ReadSettings().Length);
        CommandRun.Of("virtual-robot", "--listen", _robot.Address).AssertRefused("the port is busy");
    }

    private string[] Changed() =>
    [
        .. _robot.Run("settings", "list", "--json").Json.GetProperty("rows").EnumerateArray()
            .Where(row => !JsonElement.DeepEquals(row.GetProperty("value"), row.GetProperty("default")))
            .Select(row => $"{row.GetProperty("name")}={row.GetProperty("value")}"),
    ];
}
