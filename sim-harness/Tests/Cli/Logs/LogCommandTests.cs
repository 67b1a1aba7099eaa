using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.Media;
using BioTrack.Simulator.World.Rendering;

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
            if (entry is TickEntry { Number: 17 or 19 } tick) tick.Values[Field.LeftDuty]++;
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

    [Theory]
    [InlineData("export")]
    [InlineData("export", "--topic", "events")]
    [InlineData("replay")]
    public void A_dash_sends_the_rows_and_nothing_else_to_standard_output(params string[] command)
    {
        CommandRun.Of([.. command, chase.Log, "--out", _folder["rows.csv"]]);

        CommandRun run = CommandRun.Of([.. command, chase.Log, "--out", "-"]);

        Assert.Equal((0, File.ReadAllText(_folder["rows.csv"])), (run.ExitCode, run.Output));
        Assert.False(File.Exists("-"));
    }

    [Fact]
    public void A_dash_is_refused_where_it_cannot_work_and_prints_nothing()
    {
        CommandRun empty = CommandRun.Of("export", chase.Log, "--topic", "team", "--out", "-");

        empty.AssertRefused("holds no team");
        Assert.Equal("", empty.Output);
        CommandRun.Of("repair", chase.Log, "--out", "-").AssertRefused("a log needs a file");
        CommandRun.Of("record", "--port", _folder["no-port"], "--out", "-").AssertRefused("a log needs a file");
        CommandRun.Of("replay", chase.Log, "--out", "-", "--json").AssertRefused("--json");
        CommandRun.Of("export", chase.Log, "--topic", "frames", "--out", "-").AssertRefused("need a folder");
    }

    [Fact]
    public void Frames_are_exported_as_numbered_images_with_their_ticks()
    {
        string log = Rewrite(entry => entry.TimeNs <= 2 * LogEntry.NsPerS);

        Assert.Equal(0, CommandRun.Of("export", log, "--topic", "frames").ExitCode);

        List<FrameEntry> frames = Tools.Entries<FrameEntry>(log);
        string[][] rows = Cells(_folder["changed-frames/frames.csv"])[1..];
        Assert.Equal(
            Tools.Entries<TickEntry>(log).Where(tick => tick.Values[Field.HasFrame] != 0)
                .Select(tick => $"{tick.Number}"),
            rows.Select(row => row[2]));
        Assert.All(frames.Zip(rows), pair => Assert.Equal(
            Yuv.ToImage(pair.First.Data).Pixels, ImageFile.Read(_folder[$"changed-frames/{pair.Second[3]}"]).Pixels));
        CommandRun.Of("export", log, "--topic", "frames").AssertRefused("is not empty");
    }

    [Fact]
    public void A_log_without_frames_is_refused_before_a_folder_is_made()
    {
        CommandRun.Of("export", Rewrite(entry => entry is TickEntry), "--topic", "frames").AssertRefused("no frames");

        Assert.Empty(Directory.GetDirectories(_folder.Root));
    }

    [Fact]
    public void A_setting_of_vision_is_named_when_there_are_no_frames_for_it_to_act_on()
    {
        string[] replay = ["replay", chase.Log, "--set", "target.colour1_u=200"];

        CommandRun blind = CommandRun.Of([.. replay, "--measurements"]);

        Assert.Contains("target.colour1_u cannot act without frames", blind.Output);
        Assert.DoesNotContain("all match", blind.Output);
        JsonElement result = CommandRun.Of([.. replay, "--measurements", "--json"]).Json;
        Assert.Equal("target.colour1_u", Assert.Single(result.GetProperty("need_frames").EnumerateArray()).GetString());
        JsonElement seeing = CommandRun.Of([.. replay, "--json"]).Json;
        Assert.Empty(seeing.GetProperty("need_frames").EnumerateArray());
        Assert.NotEqual(0, seeing.GetProperty("changed_by_set").GetInt32());
    }

    [Fact]
    public void A_setting_that_is_given_twice_or_changes_nothing_is_pointed_out()
    {
        CommandRun run = CommandRun.Of(
            "replay", chase.Log, "--set", "pursue.lead_percent=0", "--set", "pursue.lead_percent=60");

        Assert.Contains("The last value, 60, is used", run.Error);
        Assert.Contains("--set changed no tick", run.Error);
    }

    [Fact]
    public void A_simulated_log_has_an_event_for_the_arming_and_for_each_change_of_mode()
    {
        List<TickEntry> ticks = Tools.Entries<TickEntry>(chase.Log);
        IEnumerable<long> changesNs = ticks
            .Where((tick, at) => at == 0 || tick.Values[Field.Mode] != ticks[at - 1].Values[Field.Mode])
            .Where(tick => tick.Values[Field.ArmedBy] != 0).Select(tick => tick.TimeNs);

        List<EventEntry> events = Tools.Entries<EventEntry>(chase.Log);

        Assert.Equal("armed by the host", events[0].Text);
        Assert.Equal(changesNs,
            events.Where(one => one.Text.StartsWith("mode:", StringComparison.Ordinal)).Select(one => one.TimeNs));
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

    private static string[][] Cells(string csv) => [.. File.ReadLines(csv).Select(line => line.Split(','))];

    private string Rewrite(Func<LogEntry, bool> keep)
    {
        using var log = LogWriter.Create(_folder["changed.mcap"], new LogHeader("sim", "", ""));
        foreach (LogEntry entry in Tools.Entries<LogEntry>(chase.Log).Where(keep)) log.Write(entry);
        return _folder["changed.mcap"];
    }
}
