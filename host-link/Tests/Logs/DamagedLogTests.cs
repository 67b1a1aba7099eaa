using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class DamagedLogTests
{
    private const int Ticks = 40, TicksInASecond = 10;

    [Fact]
    public void A_disk_that_fills_at_any_byte_keeps_all_but_the_last_second()
    {
        int wholeBytes = SampleLog.Of(SampleLog.Ticks(Ticks)).Length, firstChunkAt = FirstChunkAt();
        var random = new Random(1);
        for (int room = firstChunkAt; room < wholeBytes; room += random.Next(1, 3000))
        {
            var disk = new SmallDisk(room);
            int given = 0;
            var full = Assert.Throws<InputException>(() =>
            {
                using var log = new LogWriter(disk, "run.mcap", SampleLog.Header);
                for (; given < Ticks; given++) log.Write(SampleLog.Tick(given));
            });

            Assert.StartsWith(
                "run.mcap: cannot be written: No space left on device. All but its last second is kept", full.Message);
            if (given <= TicksInASecond) continue;
            using LogReader cut = SampleLog.Open(disk.ToArray());
            List<long> kept = SampleLog.IntactTicks(cut);
            Assert.Equal(Enumerable.Range(0, kept.Count).Select(number => (long)number), kept);
            Assert.InRange(given - kept.Count, 0, TicksInASecond);
            Assert.Contains("cut short", cut.Warning);
        }
    }

    [Fact]
    public void Reading_a_damaged_log_says_so_and_makes_no_false_tick()
    {
        byte[] file = SampleLog.Of(SampleLog.Ticks(Ticks));
        (_, int from, int to) = SampleLog.Records(file).Where(one => one.Opcode == McapOpcode.Chunk).ElementAt(5);
        file[from + file.AsSpan(from..to).IndexOf("\"time_ms\":"u8) + "\"time_ms\":".Length] ^= 1;

        using LogReader log = SampleLog.Open(file);

        Assert.Equal(
            [20, 21, 22, 23], SampleLog.Ticks(Ticks).Select(tick => tick.Number).Except(SampleLog.IntactTicks(log)));
        Assert.Contains("damaged", log.Warning);
    }

    [Fact]
    public void The_zeros_that_a_power_cut_leaves_are_repaired_away()
    {
        using var folder = new TempFolder();
        byte[] whole = SampleLog.Of(SampleLog.Ticks(Ticks));
        int cutAt = SampleLog.Records(whole).Where(one => one.Opcode == McapOpcode.Chunk).ElementAt(5).From + 1000;
        File.WriteAllBytes(folder["cut.mcap"], [.. whole[..cutAt], .. new byte[200_000]]);

        RepairResult result = LogRepair.Run(folder["cut.mcap"], folder["whole.mcap"], overwrite: false);

        using var repaired = LogReader.Open(folder["whole.mcap"]);
        Assert.Equal((false, 20), (result.WasWhole, SampleLog.IntactTicks(repaired).Count));
        Assert.Equal((SampleLog.Header, null), (repaired.Header, repaired.Warning));
    }

    [Fact]
    public void A_flush_puts_a_lone_tick_in_the_file_while_it_is_still_open()
    {
        using var folder = new TempFolder();
        using var log = LogWriter.Create(folder["open.mcap"], SampleLog.Header);
        log.Write(SampleLog.Tick(0));

        log.Flush();

        using var reader = LogReader.Open(folder["open.mcap"]);
        Assert.Equal([0], SampleLog.IntactTicks(reader));
    }

    private static int FirstChunkAt()
    {
        var file = new MemoryStream();
        using var log = new LogWriter(file, "", SampleLog.Header);
        return (int)file.Length;
    }

    /// <summary>Takes what fits of a write and then fails, as a real disk does.</summary>
    private sealed class SmallDisk(int room) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = (int)Math.Min(buffer.Length, room - Position);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length) throw new IOException("No space left on device : '/disk/run.mcap'");
        }
    }
}
