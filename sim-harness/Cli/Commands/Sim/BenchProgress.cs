using System.Diagnostics;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>A benchmark's progress: a bar on a terminal, and a line now and then in a batch job's log.</summary>
internal static class BenchProgress
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(10);

    public static T Run<T>(Terminal terminal, long chases, Func<Action<double>, T> work)
    {
        if (!Console.IsErrorRedirected) return terminal.WithProgress($"{chases:N0} chases", work);
        var clock = Stopwatch.StartNew();
        TimeSpan due = LineInterval;
        return work(fraction =>
        {
            lock (clock)
            {
                if (clock.Elapsed < due) return;
                due = clock.Elapsed + LineInterval;
                terminal.Error.WriteLine(
                    $"biotrack: {fraction * chases:N0} of {chases:N0} chases, "
                    + $"about {clock.Elapsed.TotalSeconds * (1 - fraction) / fraction:N0} s to go.");
            }
        });
    }
}
