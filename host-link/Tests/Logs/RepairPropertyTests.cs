using System.Text;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Tests.Logs;

/// <summary>
/// Damage of every kind, anywhere in the file. Whatever it did not touch must come back, and nothing else.
/// </summary>
public sealed class RepairPropertyTests
{
    private const int Ticks = 40, Trials = 150, BlockBytes = 4096;

    private static readonly byte[] Ours = SampleLog.Of(SampleLog.Run(Ticks));

    [Fact]
    public void Any_damage_to_our_log_costs_only_the_chunks_that_it_touches_and_is_never_called_whole()
    {
        var layout = new Layout(Ours);
        foreach (Harm harm in Harms(Ours, seed: 1, Trials).Concat(ZeroedBlocks(Ours)))
        {
            (byte[] repaired, RepairResult result) = SampleLog.Repair(harm.File);

            Assert.False(result.WasWhole, $"{harm}");
            layout.AssertSaved(harm, repaired);
            using LogReader log = SampleLog.Open(repaired);
            Assert.Equal((SampleLog.Header, null), (log.Header, log.Warning));
            Assert.True(log.Holds<SceneEntry>() && log.Holds<SettingsEntry>(), $"{harm}");
        }
    }

    [Fact]
    public void The_log_of_a_killed_recorder_needs_no_one_block_either()
    {
        byte[] cut = Ours[..SampleLog.Records(Ours).First(record => record.Opcode == McapOpcode.DataEnd).From];
        var layout = new Layout(Ours);
        foreach (Harm harm in ZeroedBlocks(cut))
        {
            byte[] repaired = SampleLog.Repair(harm.File).File;

            layout.AssertSaved(harm, repaired);
            using LogReader log = SampleLog.Open(repaired);
            Assert.Equal(SampleLog.Header, log.Header);
        }
    }

    [Fact]
    public void One_flipped_bit_in_the_head_or_middle_of_any_record_is_noticed()
    {
        int[] places =
            [.. SampleLog.Records(Ours).SelectMany(one => new[] { one.From, one.From + 1, (one.From + one.To) / 2 })];
        var random = new Random(2);
        foreach (int at in places.Append(0).Append(Ours.Length - 1))
        {
            byte[] flipped = [.. Ours];
            flipped[at] ^= (byte)(1 << random.Next(8));

            using var reader = new McapReader(new MemoryStream(flipped), "");

            Assert.False(reader.Contents is { HasFooter: true, IsDamaged: false }, $"Byte {at} went unnoticed.");
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("zstd")]
    [InlineData("lz4")]
    public void A_rewritten_log_loses_only_what_is_touched_even_the_chunk_with_the_schemas(string compression)
    {
        byte[] whole = new OtherTool(compression).Rewrite(Ours);
        var layout = new Layout(whole);
        foreach (Harm harm in Harms(whole, seed: 3, Trials / 2).Concat(ZeroedBlocks(whole).Take(3)))
        {
            (byte[] repaired, RepairResult result) = SampleLog.Repair(harm.File);

            bool lostAny = layout.AssertSaved(harm, repaired);
            Assert.False(lostAny && result.WasWhole, $"{harm}");
            Assert.Equal(layout.Spares(harm, McapOpcode.Attachment) ? 1 : result.Attachments, result.Attachments);
        }
    }

    [Fact]
    public void A_log_without_chunks_loses_only_the_messages_in_a_zeroed_block()
    {
        byte[] whole = new OtherTool(null).Rewrite(Ours);
        var layout = new Layout(whole);
        foreach (Harm harm in ZeroedBlocks(whole))
        {
            (byte[] repaired, RepairResult result) = SampleLog.Repair(harm.File);

            layout.AssertSaved(harm, repaired);
            Assert.False(result.WasWhole, $"{harm}");
        }
    }

    [Fact]
    public void With_every_declaration_gone_the_topics_are_known_from_their_messages()
    {
        byte[] whole = new OtherTool("zstd") { WritesSummary = false }.Rewrite(Ours);
        int keptFrom = SampleLog.Records(whole).Where(one => one.Opcode == McapOpcode.Chunk).ElementAt(3).From;

        using LogReader log = SampleLog.Open(SampleLog.Repair([.. new byte[keptFrom], .. whole[keptFrom..]]).File);

        Assert.InRange(SampleLog.IntactTicks(log).Count, Ticks - 2, Ticks);
        Assert.True(log.Holds<TruthEntry>() && log.Holds<EventEntry>() && log.Holds<SettingsEntry>());
    }

    private static IEnumerable<Harm> ZeroedBlocks(byte[] whole) =>
        Enumerable.Range(0, whole.Length / BlockBytes).Select(block => block * BlockBytes).Select(at => new Harm(
            "zeroed", at, at + BlockBytes, [.. whole[..at], .. new byte[BlockBytes], .. whole[(at + BlockBytes)..]]));

    private static IEnumerable<Harm> Harms(byte[] whole, int seed, int trials)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < trials; trial++)
        {
            int at = random.Next(whole.Length), to = Math.Min(whole.Length, at + (1 << random.Next(13)));
            byte[] noise = new byte[to - at];
            random.NextBytes(noise);
            byte flipped = (byte)(whole[at] ^ (1 << random.Next(8)));
            Harm harm = (trial % 5) switch
            {
                0 => new("flipped", at, at + 1, [.. whole[..at], flipped, .. whole[(at + 1)..]]),
                1 => new("overwritten", at, to, [.. whole[..at], .. noise, .. whole[to..]]),
                2 => new("zeroed", at, to, [.. whole[..at], .. new byte[to - at], .. whole[to..]]),
                3 => new("inserted", at, at, [.. whole[..at], .. noise, .. whole[at..]]),
                _ => new("removed", at, to, [.. whole[..at], .. whole[to..]]),
            };
            if (!harm.File.AsSpan().SequenceEqual(whole)) yield return harm;
        }
    }

    private sealed record Harm(string Kind, int From, int To, byte[] File)
    {
        public bool Touches(int from, int to) => From < to && To > from;
    }

    /// <summary>Which messages each record of a whole file holds.</summary>
    private sealed class Layout
    {
        private readonly List<(McapOpcode Opcode, int From, int To, string[] Messages)> _records = [];

        public Layout(byte[] whole)
        {
            using var reader = new McapReader(new MemoryStream(whole), "");
            using var source = new McapSource(new MemoryStream(whole));
            var parser = new McapParser(source, "");
            foreach ((McapOpcode opcode, int from, int to) in SampleLog.Records(whole))
            {
                McapRecord record = parser.TryParse(from)!.Value.Record;
                IEnumerable<McapRecord> inner =
                    record is McapChunk chunk ? chunk.Records.Select(one => one.Record) : [record];
                _records.Add((opcode, from, to, [.. inner.OfType<McapMessage>().Select(one => InWords(one, reader))]));
            }
        }

        public bool Spares(Harm harm, McapOpcode opcode) =>
            !_records.Any(record => record.Opcode == opcode && harm.Touches(record.From, record.To));

        /// <returns>Whether any message was lost.</returns>
        public bool AssertSaved(Harm harm, byte[] repaired)
        {
            using var reader = new McapReader(new MemoryStream(repaired), "");
            HashSet<string> saved = [.. reader.Messages().Select(message => InWords(message, reader))];
            HashSet<string> all = [.. _records.SelectMany(record => record.Messages)];
            var spared = _records.Where(record => !harm.Touches(record.From, record.To));

            Assert.False(reader.Contents.IsDamaged, $"{harm}: the repaired log is damaged.");
            Assert.True(saved.IsSupersetOf(spared.SelectMany(record => record.Messages)), $"{harm}: lost too much.");
            Assert.True(saved.IsSubsetOf(all), $"{harm}: made up a message.");
            return saved.Count < all.Count;
        }

        private static string InWords(McapMessage message, McapReader reader)
        {
            McapChannel channel = reader.Contents.Channels[message.ChannelId];
            string data = Encoding.UTF8.GetString(message.Data.Span);
            return $"{channel.Topic} {channel.Schema?.Name} {message.TimeNs} {data}";
        }
    }
}
