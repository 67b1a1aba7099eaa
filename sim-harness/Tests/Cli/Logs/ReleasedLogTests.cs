using System.Globalization;
using System.Text.Json;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>Logs that release 1.0.0 wrote, each beside the table that it exported from them.</summary>
public sealed class ReleasedLogTests : IDisposable
{
    private const int BlockBytes = 4096;

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names { get; } = ["simulated", "recorded", "history"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void It_exports_the_very_table_that_its_release_did(string name)
    {
        CommandRun run = CommandRun.Of("export", Sample(name), "--out", "-");

        Assert.Equal((Table(name), ""), (run.Output, run.Error));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_makes_a_report_and_needs_no_repair(string name)
    {
        CommandRun report = CommandRun.Of("report", Sample(name), "--out", _folder["report.html"]);
        CommandRun repair = CommandRun.Of("repair", Sample(name), "--out", _folder["copy.mcap"], "--json");

        Assert.Equal((0, ""), (report.ExitCode, report.Error));
        Assert.True(repair.Json.GetProperty("was_whole").GetBoolean());
        Assert.Equal(Table(name), CommandRun.Of("export", _folder["copy.mcap"], "--out", "-").Output);
    }

    [Fact]
    public void Its_entries_read_with_no_later_field_or_setting_made_up()
    {
        using var log = LogReader.Open(Sample("simulated"));

        List<LogEntry> entries = [.. log.Entries()];

        Assert.Equal((new LogHeader("sim", "brief, seed 1", "1.0.0"), null), (log.Header, log.Warning));
        Assert.Equal(TickJson.FirstReleaseFieldCount, Enumerable.Range(0, Field.Count).Count(log.HasField));
        Assert.Equal(50, entries.OfType<SettingsEntry>().Single().Values.Count);
        Assert.Equal(4, entries.OfType<SceneEntry>().Single().ArenaSizeM);
        Assert.Equal(
            (10, false), (entries.OfType<FrameEntry>().Count(), entries.OfType<OutcomeEntry>().Single().Captured));
    }

    [Fact]
    public void A_new_table_starts_with_the_released_columns_in_their_places()
    {
        CommandRun.Of("sim", "open", "--set", "pursue.capture_mm=1000", "--out", _folder.Root, "--json");

        string header = CommandRun.Of("export", _folder.Root, "--out", "-").Output.Split('\n')[0];

        Assert.StartsWith($"{Table("simulated").Split('\n')[0]},", header);
        Assert.Equal(TickJson.Fields[^1].Name, header.Split(',')[^1]);
    }

    [Theory]
    [InlineData("simulated", 10)]
    [InlineData("recorded", 25)]
    public void Its_replay_compares_only_what_it_holds_and_says_what_it_lacks(string name, int ticks)
    {
        CommandRun run = CommandRun.Of("replay", Sample(name), "--json");

        JsonElement result = run.Json;
        Assert.Equal(
            (ticks, "1.0.0"),
            (result.GetProperty("ticks").GetInt32(), result.GetProperty("logged_firmware").GetString()));
        Assert.Subset(
            Table(name).Split('\n')[0].Split(',').ToHashSet(),
            result.GetProperty("fields").EnumerateArray().Select(one => one.GetProperty("field").GetString()!)
                .ToHashSet());
        Assert.Contains("kept their defaults", run.Error);
        Assert.Contains("were not compared", run.Error);
    }

    [Fact]
    public void From_its_measurements_alone_the_firmware_still_follows_the_target()
    {
        string[][] rows =
            [.. CommandRun.Of("replay", Sample("recorded"), "--out", "-").Output.TrimEnd().Split('\n').Select(Cells)];
        double Value(string[] row, string name) =>
            double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture);

        string[][] tracked = [.. rows[1..].Where(row => Value(row, "has_target") == 1)];
        int alike = tracked.Count(row => Value(row, "replayed_has_target") == 1
            && Math.Abs(Value(row, "replayed_bearing_deg") - Value(row, "bearing_deg")) < 10);

        Assert.InRange(alike, (tracked.Length / 2) + 1, tracked.Length);

        static string[] Cells(string row) => row.Split(',');
    }

    [Fact]
    public void A_replay_names_both_versions_of_the_firmware()
    {
        using (var log = LogWriter.Create(_folder["other.mcap"], new LogHeader("record", "", "0.9.0")))
            Tools.Entries<LogEntry>(Sample("recorded")).ForEach(log.Write);

        CommandRun run = CommandRun.Of("replay", _folder["other.mcap"]);

        Assert.Contains($"logged by firmware 0.9.0 and run by {LogHeader.OwnVersion}", run.Output);
        Assert.Contains("may decide differently", run.Error);
        Assert.Contains("too few fields", CommandRun.Of("replay", Sample("history")).Error);
    }

    /// <summary>That release declared its channels only at the start and, if it finished, in the summary.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void With_a_block_of_its_declarations_zeroed_every_tick_is_saved(int block, bool cut)
    {
        byte[] file = File.ReadAllBytes(Sample("simulated"));
        int summaryAt = (int)BitConverter.ToInt64(file, file.Length - 28);
        Array.Clear(file, block * BlockBytes, BlockBytes);
        File.WriteAllBytes(_folder["damaged.mcap"], cut ? file[..summaryAt] : file);

        JsonElement result = CommandRun.Of("repair", _folder["damaged.mcap"], "--json").Json;

        Assert.False(result.GetProperty("was_whole").GetBoolean());
        CommandRun export = CommandRun.Of("export", _folder["damaged.repaired.mcap"], "--out", "-");
        Assert.Equal((Table("simulated"), ""), (export.Output, export.Error));
        Assert.Equal(10, Tools.Entries<FrameEntry>(_folder["damaged.repaired.mcap"]).Count);
    }

    [Fact]
    public void One_wrong_letter_in_a_schema_is_damage_and_is_put_right()
    {
        byte[] file = File.ReadAllBytes(Sample("recorded"));
        file[file.AsSpan().IndexOf("Left encoder"u8)] = (byte)'W';
        File.WriteAllBytes(_folder["damaged.mcap"], file);

        JsonElement result = CommandRun.Of("repair", _folder["damaged.mcap"], "--json").Json;

        Assert.False(result.GetProperty("was_whole").GetBoolean());
        Assert.Equal(-1, File.ReadAllBytes(_folder["damaged.repaired.mcap"]).AsSpan().IndexOf("Weft"u8));
    }

    private static string Sample(string name) =>
        Path.Join(SharedData.Checkout, "sim-harness", "Tests", "Cli", "Logs", "Released", $"{name}.mcap");

    private static string Table(string name) => File.ReadAllText(Path.ChangeExtension(Sample(name), ".csv"));
}
