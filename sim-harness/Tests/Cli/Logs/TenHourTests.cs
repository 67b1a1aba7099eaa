using System.Diagnostics;

namespace BioTrack.Sim.Tests.Cli.Logs;

public sealed class TenHourTests(ITestOutputHelper output)
{
    private const int TicksAnHour = 36_000;

    /// <summary>
    /// The real commands at full size. It takes minutes and over a gigabyte of disk, so it runs only when asked.
    /// </summary>
    [Fact(Explicit = true)]
    public void Ten_hours_take_about_the_peak_memory_of_one()
    {
        long[] one = PeakMegabytes(hours: 1), ten = PeakMegabytes(hours: 10);

        Assert.All(one.Zip(ten), peaks => Assert.InRange(peaks.Second, 1, peaks.First * 5 / 4));
    }

    private static long PeakMegabytes(Process process, Func<bool> isDone)
    {
        long peakBytes = 0;
        for (; !isDone(); Thread.Sleep(5))
        {
            process.Refresh();
            Record.Exception(() => peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64));
        }

        return peakBytes / 1_000_000;
    }

    private long[] PeakMegabytes(int hours)
    {
        using var folder = new TempFolder();
        long Peak(params string[] args)
        {
            using Process command = Tools.StartBiotrack(folder.Root, args);
            long peak = PeakMegabytes(command, () => command.HasExited);
            Assert.Equal(0, command.ExitCode);
            output.WriteLine($"{hours} h, {args[0]}: {peak} MB. {command.StandardOutput.ReadToEnd().Trim()}");
            return peak;
        }

        long recording = RecordAndInterrupt(hours, folder);
        return [recording, Peak("export", "long.mcap"), Peak("report", "long.mcap"), Peak("repair", "long.mcap")];
    }

    private long RecordAndInterrupt(int hours, TempFolder folder)
    {
        using var robot = new TetheredRobot(tickEveryMs: 10, inArena: false);
        using Process record =
            Tools.StartBiotrack(folder.Root, "record", "--port", robot.Address, "--out", "long.mcap");
        record.StandardError.ReadLine();
        robot.TicksAtOnce = 40;
        long peak = PeakMegabytes(record, () => robot.Ticks >= hours * TicksAnHour);
        Process.Start("sh", ["-c", $"kill -TERM {record.Id}"]).Dispose();
        peak = Math.Max(peak, PeakMegabytes(record, () => record.HasExited));
        Assert.Equal(0, record.ExitCode);
        output.WriteLine(
            $"{hours} h, record: {peak} MB. {record.StandardOutput.ReadToEnd().Trim()} "
            + $"{new FileInfo(folder["long.mcap"]).Length:N0} bytes.");
        return peak;
    }
}
