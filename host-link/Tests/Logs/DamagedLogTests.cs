using BioTrack.Files;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Tests.Logs;

public sealed class DamagedLogTests
{
    private const int Ticks = 40, TicksInASecond = 10;

    [Fact]
    public void A_disk_that_fills_at_any_byte_keeps_all_but_the_last_second()
    {
        int wholeBytes = SampleLog.Of(SampleLog.Ticks(Ticks)).Length, firstChunkAt = FirstChunkAt();
        var random = new Random(1);
        for (int room = firstChunkAt; room < wholeBytes; room += random.Next(1, 800))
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
    public void Damage_in_the_middle_costs_under_a_second_and_makes_no_false_tick()
    {
        byte[] whole = SampleLog.Of(SampleLog.Ticks(Ticks));
        int firstChunkAt = FirstChunkAt(), harmed = 0;
        var random = new Random(2);
        for (int trial = 0; trial < 400; trial++)
        {
            int at = random.Next(firstChunkAt, whole.Length - 600), length = random.Next(1, 512);
            byte[] noise = new byte[length];
            if (random.Next(2) == 0) random.NextBytes(noise);
            byte[] damaged = (trial % 4) switch
            {
                0 => [.. whole[..at], (byte)(whole[at] ^ (1 << random.Next(8))), .. whole[(at + 1)..]],
                1 => [.. whole[..at], .. noise, .. whole[(at + length)..]],
                2 => [.. whole[..at], .. noise, .. whole[at..]],
                _ => [.. whole[..at], .. whole[(at + length)..]],
            };

            using LogReader log = SampleLog.Open(damaged);
            int lost = Ticks - SampleLog.IntactTicks(log).Count;

            Assert.InRange(lost, 0, TicksInASecond);
            if (lost == 0) continue;
            Assert.Contains("damaged", log.Warning);
            harmed++;
        }

        Assert.InRange(harmed, 200, 400);
    }

    [Fact]
    public void The_zeros_that_a_power_cut_leaves_are_repaired_away()
    {
        using var folder = new TempFolder();
        byte[] whole = SampleLog.Of(SampleLog.Ticks(Ticks));
        File.WriteAllBytes(folder["cut.mcap"], [.. whole[..(whole.Length / 2)], .. new byte[200_000]]);

        RepairResult result = LogRepair.Run(folder["cut.mcap"], folder["whole.mcap"], overwrite: false);

        using var repaired = LogReader.Open(folder["whole.mcap"]);
        Assert.InRange(result.Messages, 12, 20);
        Assert.Equal(result.Messages, SampleLog.IntactTicks(repaired).Count);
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
