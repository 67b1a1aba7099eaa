using System.Text;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;
using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class LogFormatTests
{
    [Fact]
    public void Every_value_comes_back_exactly_from_its_unit()
    {
        var random = new Random(1);
        int Any(FieldInfo field) =>
            field.Bytes switch { 1 => random.Next(256), 2 => (short)random.Next(), _ => (int)random.NextInt64() };
        TickEntry[] written =
            [.. SampleLog.Ticks(500).Select(tick => tick with { Values = [.. TickJson.Fields.Select(Any)] })];

        using LogReader log = SampleLog.Open(SampleLog.Of(written));

        Assert.Equal(
            written.SelectMany(tick => tick.Values), log.Entries().Cast<TickEntry>().SelectMany(tick => tick.Values));
        Assert.Equal(SampleLog.Header, log.Header);
        Assert.Null(log.Warning);
    }

    [Fact]
    public void Keys_and_topics_of_a_later_release_are_passed_over()
    {
        using LogReader log = SampleLog.Open(
            Raw("1", ("/lidar", "{}"), ("/telemetry", """{"new":{"a":[1]},"range_m":1.25,"tick":7,"mode":3}""")));

        var tick = (TickEntry)Assert.Single(log.Entries());

        Assert.Equal((7, 1250, 3), (tick.Number, tick.Values[Field.Range], tick.Values[Field.Mode]));
        Assert.Null(log.Warning);
    }

    [Theory]
    [InlineData("/telemetry", """{"mode":"fast"}""")]
    [InlineData("/telemetry", "[1]")]
    [InlineData("/camera", """{"data":"AAAA"}""")]
    [InlineData("/truth", """{"robot":null}""")]
    [InlineData("/events", "null")]
    [InlineData("/settings", "{")]
    public void A_message_that_breaks_its_schema_is_counted_and_left_out(string topic, string json)
    {
        using LogReader log = SampleLog.Open(Raw("1", (topic, json), ("/events", """{"text":"sound"}""")));

        Assert.Equal("sound", Assert.IsType<EventEntry>(Assert.Single(log.Entries())).Text);
        Assert.StartsWith("1 of its messages", log.Warning);
    }

    [Fact]
    public void A_later_format_is_refused_by_name() => Assert.Contains(
        "format '2'", Assert.Throws<InputException>(() => SampleLog.Open(Raw("2", ("/events", "{}")))).Message);

    [Fact]
    public void Fields_that_a_robot_did_not_send_are_neither_stored_nor_exported()
    {
        using LogReader log = SampleLog.Open(SampleLog.Of([SampleLog.Tick(0).WithOnly(field => field < Field.Mode)]));
        using var table = new StringWriter();

        CsvExport.Write(log, "telemetry", OutputFile.StandardOutput, table);

        Assert.Equal((true, false), (log.HasField(Field.Mode - 1), log.HasField(Field.Mode)));
        string[][] rows = [.. table.ToString().TrimEnd().Split('\n').Select(row => row.Split(','))];
        Assert.Equal(("link_ms", Field.Mode), (rows[0][^1], rows[1][2..].Count(cell => cell != "")));
    }

    [Fact]
    public void A_robot_at_rest_adds_only_its_telemetry_to_the_log()
    {
        IEnumerable<TickEntry> resting =
            SampleLog.Ticks(100).Select(tick => tick with { Values = new int[Field.Count] });

        using var mcap = new McapReader(new MemoryStream(SampleLog.Of(resting)), "");

        Assert.InRange(mcap.Contents.MessageCounts.Values.Sum(), 100, 110);
    }

    [Fact]
    public void Log_time_follows_the_robot_through_a_wrap_and_the_host_across_a_reboot()
    {
        DateTimeOffset start = DateTimeOffset.UnixEpoch;
        var clock = new LogClock(start);
        (bool, long) At(int robotMs, double hostS) =>
            (clock.Advance(robotMs, start.AddSeconds(hostS)), clock.NowNs / LogEntry.NsPerMs);

        Assert.Equal((false, 1000), At(int.MaxValue - 49, 1));
        Assert.Equal((true, 1100), At(int.MinValue + 50, 3));
        clock.Restart();
        Assert.Equal((false, 9000), At(700, 9));
        Assert.Equal((false, 9001), At(0, hostS: 2));
    }

    private static byte[] Raw(string format, params (string Topic, string Json)[] messages)
    {
        var file = new MemoryStream();
        var mcap = new McapWriter(file, "test");
        mcap.Write(new McapMetadata(LogHeader.RecordName, new() { ["format"] = format }));
        foreach ((string name, string json) in messages)
        {
            McapChannel channel = Topic.All.FirstOrDefault(topic => topic.Name == name)?.NewChannel()
                ?? new McapChannel(name, "json", null);
            mcap.Write(channel, 0, Encoding.UTF8.GetBytes(json));
        }

        mcap.Finish();
        return file.ToArray();
    }
}
