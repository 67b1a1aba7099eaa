using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;

namespace BioTrack.Sim.Tests.Cli.Logs;

public sealed class LogCommandTests(LoggedChase chase) : IClassFixture<LoggedChase>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_reference_reader_finds_every_tick_the_settings_and_the_firmware()
    {
        JsonElement found = Tools.ReadIndependently(chase.Log);

        int frames = Tools.Entries<TickEntry>(chase.Log).Sum(tick => tick.Values[Field.HasFrame]);
        Assert.Equal([chase.Ticks, chase.Ticks, frames, frames],
            ((string[])["/telemetry", "/truth", "/camera", "/motion"]).Select(topic => found.Count(topic)));
        Assert.Equal(
            60,
            found.GetProperty("topics").GetProperty("/settings").GetProperty("last")
                .GetProperty("pursue.lead_percent").GetInt32());
        Assert.Equal(LogHeader.OwnVersion,
            found.GetProperty("metadata").GetProperty("biotrack").GetProperty("firmware").GetString());
    }

    [Fact]
    public void The_reference_reader_refuses_a_cut_log_until_it_is_repaired()
    {
        byte[] whole = File.ReadAllBytes(chase.Log);
        File.WriteAllBytes(_folder["cut.mcap"], whole[..(whole.Length / 2)]);

        Assert.Equal(0, CommandRun.Of("repair", _folder["cut.mcap"]).ExitCode);

        Assert.InRange(Tools.ReadIndependently(_folder["cut.repaired.mcap"]).Count("/telemetry"),
            (chase.Ticks / 2) - 10, (chase.Ticks / 2) + 10);
        Assert.Contains(
            "magic", Assert.ThrowsAny<Exception>(() => Tools.ReadIndependently(_folder["cut.mcap"])).Message);
    }

    [Theory]
    [InlineData("frames")]
    [InlineData("measurements", "--measurements")]
    public void A_chase_replays_bit_for_bit(string from, params string[] options)
    {
        JsonElement result = CommandRun.Of(["replay", chase.Folder, "--json", .. options]).Json;

        Assert.Equal(
            (chase.Ticks, 0, from),
            (result.GetProperty("ticks").GetInt32(), result.GetProperty("mismatches").GetInt32(),
                result.GetProperty("from").GetString()));
    }

    [Fact]
    public void A_slow_robot_that_has_learned_replays_too()
    {
        Assert.Equal(0,
            CommandRun.Of("sim", "--seed", "4", "--learn-from", "1", "--speed", "0.3", "--out", _folder.Root).ExitCode);

        Assert.Contains("all match", CommandRun.Of("replay", _folder.Root).Output);
        Assert.Contains(Tools.Entries<TickEntry>(_folder["run.mcap"]), tick => tick.Values[Field.LastTickMs] > 0);
    }

    [Fact]
    public void Replay_names_the_first_tick_and_field_that_differ()
    {
        string log = Rewrite(entry =>
        {
            if (entry is TickEntry { Number: 17 or 30 } tick) tick.Values[Field.LeftDuty]++;
            if (entry is TickEntry timed) timed.Values[Field.SeeTime] = 123;
            return true;
        });

        JsonElement result = CommandRun.Of("replay", log, "--json").Json;

        JsonElement first = result.GetProperty("first_mismatch");
        Assert.Equal((2, 17), (result.GetProperty("mismatches").GetInt32(), first.GetProperty("tick").GetInt32()));
        Assert.Equal(
            "left_duty", Assert.Single(first.GetProperty("fields").EnumerateArray()).GetProperty("field").GetString());
    }

    [Fact]
    public void Ticks_after_a_lost_one_are_skipped_and_not_blamed()
    {
        JsonElement result =
            CommandRun.Of("replay", Rewrite(entry => entry is not TickEntry { Number: 20 }), "--json").Json;

        Assert.Equal([20, 0, chase.Ticks - 21],
            ((string[])["ticks", "mismatches", "skipped"]).Select(key => result.GetProperty(key).GetInt32()));
    }

    [Fact]
    public void Another_setting_shows_its_estimates_beside_the_logged_ones()
    {
        CommandRun run =
            CommandRun.Of("replay", chase.Log, "--set", "camera.view_deg=90", "--out", _folder["both.csv"], "--json");

        string[][] rows = Cells(_folder["both.csv"]);
        List<TruthEntry> truths = Tools.Entries<TruthEntry>(chase.Log);
        double[] Column(string name) =>
            [.. rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
        double ErrorDeg(string prefix) => Math.Sqrt(
            Column($"{prefix}has_target").Zip(Column($"{prefix}bearing_deg"), truths)
                .Where(tick => tick.First == 1)
                .Average(tick => Math.Pow(Math.IEEERemainder(tick.Second - tick.Third.BearingDeg, 360), 2)));
        Assert.Equal(chase.Ticks + 1, rows.Length);
        Assert.NotEqual(Column("bearing_deg"), Column("replayed_bearing_deg"));
        Assert.Equal(ErrorDeg(""), run.Json.GetProperty("logged_bearing_error_deg").GetDouble(), 0.01);
        Assert.Equal(ErrorDeg("replayed_"), run.Json.GetProperty("replayed_bearing_error_deg").GetDouble(), 0.01);
        CommandRun.Of("replay", chase.Log, "--set", "hap.b=0").AssertRefused("hap.b", "1 to");
    }

    [Fact]
    public void Export_gives_a_row_a_tick_in_units_with_the_truth_beside_it()
    {
        Assert.Equal(0, CommandRun.Of("export", chase.Log, "--out", _folder["run.csv"]).ExitCode);

        string[][] rows = Cells(_folder["run.csv"]);
        IEnumerable<string> Column(string name) => rows[1..].Select(row => row[Array.IndexOf(rows[0], name)]);
        Assert.Equal(Tools.Entries<TickEntry>(chase.Log).Select(tick => $"{tick.Values[Field.Bearing] / 100.0}"),
            Column("bearing_deg"));
        Assert.Equal(
            Tools.Entries<TruthEntry>(chase.Log).Select(truth => $"{truth.BearingDeg}"), Column("true_bearing_deg"));
        Assert.Equal(["0.1", "0.2"], Column("time_s").Take(2));
    }

    [Fact]
    public void Exported_text_stays_text_in_a_spreadsheet()
    {
        using (var log = LogWriter.Create(_folder["said.mcap"], new LogHeader("record", "", "")))
            log.Write(new EventEntry("=1+1, \"two\""));

        CommandRun.Of("export", _folder["said.mcap"], "--topic", "/Events");

        Assert.Equal("time_s,text\n0,\"'=1+1, \"\"two\"\"\"\n", File.ReadAllText(_folder["said.csv"]));
        CommandRun.Of("export", _folder["said.mcap"]).AssertRefused("holds no telemetry");
    }

    [Fact]
    public void No_command_overwrites_a_log_unasked()
    {
        byte[] before = File.ReadAllBytes(chase.Log);
        File.WriteAllBytes(_folder["run.mcap"], before);

        CommandRun.Of("sim", "--out", _folder.Root).AssertRefused("run.mcap", "--force");
        CommandRun.Of("repair", chase.Log, "--out", _folder["run.mcap"]).AssertRefused("--force");
        CommandRun.Of("repair", _folder["run.mcap"], "--out", _folder["run.mcap"], "--force")
            .AssertRefused("is the log to repair");
        foreach (string command in (string[])["export", "report", "replay"])
            CommandRun.Of(command, chase.Log, "--out", _folder["run.mcap"]).AssertRefused("is a log");

        Assert.Equal(before, File.ReadAllBytes(_folder["run.mcap"]));
        Assert.Equal(
            0, CommandRun.Of("sim", "open", "--controller", "oracle", "--out", _folder.Root, "--force").ExitCode);
        Assert.Empty(Tools.Entries<TickEntry>(_folder["run.mcap"]));
    }

    [Fact]
    public void A_full_disk_is_named_when_exporting()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");

        // Were it not known for a device, the export would replace it.
        Assert.True(OutputFile.IsDevice("/dev/full"));
        CommandRun.Of("export", chase.Log, "--out", "/dev/full").AssertRefused("/dev/full", "No space left");
    }

    [Fact]
    public void A_bare_sim_writes_its_report_into_a_new_folder()
    {
        Directory.CreateDirectory(_folder["runs/occlusion-seed1"]);

        using Process sim = Tools.StartBiotrack(_folder.Root, "sim");

        string report = Path.Join("runs", "occlusion-seed1-2", "report.html");
        Assert.Contains(report, sim.StandardOutput.ReadToEnd());
        Assert.True(File.Exists(_folder[report]));
    }

    [Theory]
    [InlineData("report")]
    [InlineData("export")]
    [InlineData("replay")]
    [InlineData("repair")]
    public void What_is_no_log_is_refused_by_name_and_nothing_is_written(string command)
    {
        File.WriteAllBytes(_folder["stub.mcap"], File.ReadAllBytes(chase.Log)[..300]);

        CommandRun.Of(command, _folder["absent.mcap"]).AssertRefused("absent.mcap", "no such file");
        CommandRun.Of(command, _folder.Write("empty.mcap", "")).AssertRefused("empty.mcap", "is empty");
        CommandRun.Of(command, _folder.Write("notes.txt", "time,x\n0,1\n"))
            .AssertRefused("notes.txt", "not an MCAP log");
        CommandRun.Of(command, _folder["stub.mcap"]).AssertRefused("stub.mcap", "holds no");
        CommandRun.Of(command, _folder.Root).AssertRefused("is a folder");

        Assert.Equal(3, Directory.GetFiles(_folder.Root).Length);
    }

    [Fact]
    public void A_log_of_format_1_still_reads()
    {
        string sample = Path.Join(SharedData.Checkout, "sim-harness", "Tests", "Cli", "Logs", "format-1.mcap");
        using var log = LogReader.Open(sample);

        List<LogEntry> entries = [.. log.Entries()];

        Assert.Equal((new LogHeader("sim", "brief, seed 1", "1.0.0"), null), (log.Header, log.Warning));
        Assert.Equal([100, 200], entries.OfType<TickEntry>().Take(2).Select(tick => tick.Values[Field.TimeMs]));
        Assert.Equal(7400, entries.OfType<TickEntry>().First().Values[Field.BatteryMillivolts]);
        Assert.Equal(60, entries.OfType<SettingsEntry>().Single().Values["camera.view_deg"]);
        Assert.Equal(4, entries.OfType<SceneEntry>().Single().ArenaSizeM);
        Assert.InRange(entries.OfType<TruthEntry>().First().RangeM, 2, 4);
        Assert.Equal(
            (10, false), (entries.OfType<FrameEntry>().Count(), entries.OfType<OutcomeEntry>().Single().Captured));
    }

    private static string[][] Cells(string csv) => [.. File.ReadLines(csv).Select(line => line.Split(','))];

    private string Rewrite(Func<LogEntry, bool> keep)
    {
        using var log = LogWriter.Create(_folder["changed.mcap"], new LogHeader("sim", "", ""));
        foreach (LogEntry entry in Tools.Entries<LogEntry>(chase.Log).Where(keep)) log.Write(entry);
        return _folder["changed.mcap"];
    }
}
