using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;

namespace BioTrack.HostLink.Tests.Logs;

/// <summary>The live heap is the whole process's, so nothing else may run meanwhile.</summary>
[CollectionDefinition(nameof(LongLogTests), DisableParallelization = true)]
[Collection(nameof(LongLogTests))]
public sealed class LongLogTests
{
    // A tick a second keeps the file small, and still gives every tick a chunk of its own to index.
    private const int TicksAnHour = 3600;

    [Fact]
    public void The_tenth_hour_is_written_exported_and_reported_in_the_memory_of_the_first()
    {
        using var folder = new TempFolder();
        long writing = Growth(progress =>
        {
            using var log = LogWriter.Create(folder["long.mcap"], SampleLog.Header);
            for (int number = 0; number < 10 * TicksAnHour; number++)
            {
                log.Write(SampleLog.Tick(number, LogEntry.NsPerS));
                progress(number / (10.0 * TicksAnHour));
            }
        });
        long Reading(Action<LogReader> work) => Growth(progress =>
        {
            using var log = LogReader.Open(folder["long.mcap"]);
            log.Progress = progress;
            work(log);
        });

        Assert.InRange(writing, long.MinValue, 200_000);
        Assert.InRange(Reading(log => CsvExport.Write(log, "telemetry", folder["long.csv"])), long.MinValue, 200_000);
        Assert.InRange(Reading(log => Report.Write(log, folder["long.html"])), long.MinValue, 1_000_000);
        Assert.Equal(1 + (10 * TicksAnHour), File.ReadLines(folder["long.csv"]).Count());
        Assert.Contains("one tick in 8", File.ReadAllText(folder["long.html"]));
    }

    /// <summary>The live bytes when nine tenths of some work are done, less those at one tenth.</summary>
    private static long Growth(Action<Action<double>> work)
    {
        long? early = null, late = null;
        work(fraction =>
        {
            if (fraction >= 0.1) early ??= GC.GetTotalMemory(forceFullCollection: true);
            if (fraction >= 0.9) late ??= GC.GetTotalMemory(forceFullCollection: true);
        });
        return late!.Value - early!.Value;
    }
}
