using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class RewrittenLogTests
{
    private const int Ticks = 40;

    private static readonly byte[] Original = SampleLog.Of(SampleLog.Run(Ticks));

    public static MatrixTheoryData<string?, string> Rewritings { get; } =
        new([null, "", "zstd", "lz4"], ["kept", "equal times reversed", "by topic", "backwards", "shuffled"]);

    [Fact]
    public void A_log_reads_as_it_was_written_without_the_copies_that_guard_it()
    {
        using LogReader log = SampleLog.Open(Original);

        Assert.Equal(SampleLog.InWords(SampleLog.Run(Ticks)), SampleLog.InWords(log.Entries()));
    }

    [Theory]
    [MemberData(nameof(Rewritings))]
    public void A_log_reads_and_exports_the_same_however_another_tool_stores_it(string? compression, string order)
    {
        var tool = new OtherTool(compression) { Order = messages => InOrder(messages, order) };

        using LogReader log = SampleLog.Open(tool.Rewrite(Original)), original = SampleLog.Open(Original);

        Assert.Equal(Exported(original), Exported(log));
        Assert.Contains("true_x_m", Exported(log));
        Assert.Equal(SampleLog.InWords(SampleLog.Run(Ticks)), SampleLog.InWords(log.Entries()));
        Assert.Equal((SampleLog.Header, null), (log.Header, log.Warning));
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(null, false)]
    [InlineData("zstd", false)]
    [InlineData("lz4", true)]
    public void Repair_finds_such_a_log_whole_and_keeps_its_attachment_and_metadata(string? compression, bool summary)
    {
        byte[] rewritten = new OtherTool(compression) { WritesSummary = summary }.Rewrite(Original);

        (byte[] repaired, RepairResult result) = SampleLog.Repair(rewritten);

        Assert.Equal((true, 0, 1), (result.WasWhole, result.SkippedBytes, result.Attachments));
        using var reader = new McapReader(new MemoryStream(repaired), "");
        Assert.False(reader.Contents.IsDamaged);
        Assert.Equal([LogHeader.RecordName, OtherTool.MetadataName], reader.Contents.Metadata.Select(one => one.Name));
        Assert.Equal(OtherTool.AttachmentName, Assert.Single(reader.Contents.Attachments).Name);
        Assert.True(repaired.AsSpan().IndexOf(OtherTool.AttachmentData) > 0);
    }

    [Fact]
    public void A_compressed_copy_is_smaller_and_reads_the_same()
    {
        byte[] plain = SampleLog.Of(SampleLog.Run(300)), compressed = SampleLog.Repair(plain, compress: true).File;

        using LogReader log = SampleLog.Open(compressed);

        Assert.Equal(SampleLog.InWords(SampleLog.Run(300)), SampleLog.InWords(log.Entries()));
        Assert.InRange(compressed.Length, 1, plain.Length / 4);
    }

    [Fact]
    public void The_header_outlasts_a_tool_that_drops_metadata()
    {
        (_, int from, _) = SampleLog.Records(Original).Single(record => record.Opcode == McapOpcode.Metadata);
        byte[] without = [.. Original];
        without[from] = 0x80;

        using LogReader log = SampleLog.Open(without);

        Assert.Equal(SampleLog.Header, log.Header);
    }

    [Fact]
    public void An_unknown_compression_is_refused_by_name() => Assert.Contains(
        "'brotli'",
        Assert.Throws<InputException>(() => SampleLog.Open(new OtherTool("brotli").Rewrite(Original))).Message);

    private static IEnumerable<McapMessage> InOrder(IEnumerable<McapMessage> messages, string order)
    {
        var random = new Random(1);
        return order switch
        {
            "equal times reversed" => messages.Reverse().OrderBy(message => message.TimeNs),
            "by topic" => messages.OrderBy(message => message.ChannelId),
            "backwards" => messages.Reverse(),
            "shuffled" => messages.OrderBy(_ => random.Next()),
            _ => messages,
        };
    }

    private static string Exported(LogReader log)
    {
        using var text = new StringWriter();
        foreach (string topic in (string[])["telemetry", "truth", "events", "settings"])
            CsvExport.Write(log, topic, OutputFile.StandardOutput, text);
        return text.ToString();
    }
}
