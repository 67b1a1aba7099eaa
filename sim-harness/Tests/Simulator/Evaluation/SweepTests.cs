using System.Text.Json;
using BioTrack.Media;
using BioTrack.Simulator.Evaluation;
using Microsoft.VisualBasic.FileIO;

namespace BioTrack.Sim.Tests.Simulator.Evaluation;

public sealed class SweepTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_grid_runs_each_point_on_the_same_seeds_and_records_how()
    {
        JsonElement report = CommandRun.Of(
            "bench", "--scenario", Short(), "--controller", "biotrack", "--trials", "2", "--seed", "7", "--json",
            "--set", "hap.b=37", "--sweep", "drive.turn_limit_degps=120,40",
            "--sweep", "WIRING.left_motor_reversed=0,1", "--out", _folder["out"]).Json;

        Assert.Equal(
            ["120 0", "120 1", "40 0", "40 1"],
            report.GetProperty("rows").EnumerateArray().Select(row =>
                string.Join(' ', row.GetProperty("sweep").EnumerateObject().Select(swept => swept.Value.GetInt32()))));
        Assert.Equal(3, report.GetProperty("differences").GetArrayLength());
        Assert.Equal(8, report.GetProperty("run").GetProperty("last_seed").GetInt32());
        Assert.Equal(37, report.GetProperty("rows")[0].GetProperty("settings").GetProperty("hap.b").GetInt32());
        Assert.True(ImageFile.Read(_folder["out/sweep.png"]).Pixels.Distinct().Count() > 10);

        Dictionary<string, string>[] trials = Trials("out");
        Assert.Equal("7 8 7 8 7 8 7 8", string.Join(' ', trials.Select(trial => trial["seed"])));
        Assert.Equal("40", trials[^1]["drive.turn_limit_degps"]);
        Assert.Equal(Provenance.ProgramVersion, trials[0]["version"]);
        Assert.Contains("drive.turn_limit_degps=40", trials[^1]["settings"]);

        // The simulated motors are wired alike whatever the setting says, so only the turn limit changes a chase.
        Assert.Equal(trials[0]["trace_hash"], trials[2]["trace_hash"]);
        Assert.NotEqual(trials[0]["trace_hash"], trials[4]["trace_hash"]);
        Assert.Equal(trials[^1]["trace_hash"], Repeat(trials[^1]["command"]).GetProperty("trace_hash").GetString());
        Assert.Equal(
            report.GetRawText(), Repeat(report.GetProperty("run").GetProperty("command").GetString()!).GetRawText());
    }

    [Fact]
    public void A_scenario_key_is_swept_and_its_trial_is_repeated_with_set()
    {
        JsonElement report = CommandRun.Of(
            "bench", "--scenario", "open", "--controller", "oracle", "--trials", "6", "--json",
            "--set", "target.speed_mps=0", "--sweep", "robot.top_speed_mps=0.5,0.05", "--out", _folder["out"]).Json;

        // At 5 cm/s the robot cannot cover the 1.8 m or more to the target in 30 s.
        JsonElement change = report.GetProperty("differences")[0];
        Assert.Equal(-1, change.GetProperty("capture_rate").GetProperty("value").GetDouble());
        Assert.True(change.GetProperty("mean_time_s").GetProperty("low").GetDouble() > 15);
        Assert.False(Repeat(Trials("out")[^1]["command"]).GetProperty("captured").GetBoolean());
    }

    [Fact]
    public void A_repeated_setting_is_reported_once_and_the_last_value_counts()
    {
        CommandRun run = CommandRun.Of("sim", Short(), "--set", "hap.b=1", "--set", "HAP.B=1000", "--json");

        Assert.Contains("hap.b is given 2 times", Assert.Single(run.Error.Trim().Split('\n')));
        Assert.Equal(1000, run.Json.GetProperty("settings").GetProperty("hap.b").GetInt32());
    }

    [Theory]
    [InlineData("--sweep hap.b", "NAME=VALUE")]
    [InlineData("--sweep hap.b=1,", "a value is missing")]
    [InlineData("--sweep hap.b=1,2,1", "the value 1 is given twice")]
    [InlineData("--sweep hap.b=1,2 --sweep hap.b=3", "is given twice")]
    [InlineData("--sweep hap.b=1,2 --set hap.b=3", "another option sets it")]
    [InlineData("--sweep hap.b=1,0", "hap.b takes")]
    [InlineData("--sweep camera.noise=1,-1", "camera.noise")]
    [InlineData("--sweep hap.c=1,2", "hap.c")]
    [InlineData("--sweep hap.b=1,2,3,4,5 --trials 100000", "chases; the limit is 250,000")]
    [InlineData("--sweep a=1,2,3,4,5,6,7,8 --sweep b=1,2,3,4,5,6,7,8 --sweep c=1,2,3,4,5,6,7,8", "512 points")]
    public void A_bad_sweep_is_refused_before_anything_is_written(string options, string message)
    {
        CommandRun.Of(["bench", .. options.Split(' '), "--out", _folder["out"]]).AssertRefused("--sweep", message);
        Assert.False(Path.Exists(_folder["out"]));
    }

    [Fact]
    public void A_comma_within_brackets_does_not_end_a_value() => Assert.Equal(
        ["[1, 2]", "[3,4]"], Sweep.Parse(["start=[1, 2], [3,4]"], 1).Axes[0].Select(each => each.Value));

    [Fact]
    public void A_scenario_named_like_a_formula_stays_text()
    {
        string scenario = _folder.Write("=1+1,x.toml", "version = 1\ntime_limit_s = 1");
        CommandRun.Of(
            "bench", "--scenario", scenario, "--controller", "oracle", "--trials", "1", "--out", _folder.Root);
        Assert.Equal("'=1+1,x", Trials("")[0]["scenario"]);
    }

    private static JsonElement Repeat(string command) => CommandRun.Of([.. command.Split(' ')[1..], "--json"]).Json;

    /// <summary>Too short for a capture, after which `sim` would run on and so get another hash.</summary>
    private string Short() => _folder.Write("short.toml", "version = 1\ntime_limit_s = 2");

    private Dictionary<string, string>[] Trials(string folder)
    {
        using var csv = new TextFieldParser(Path.Join(_folder[folder], "trials.csv")) { Delimiters = [","] };
        List<string[]> rows = [];
        while (csv.ReadFields() is { } row) rows.Add(row);
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
