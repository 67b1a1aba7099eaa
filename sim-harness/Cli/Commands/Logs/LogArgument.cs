using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.HostLink.Logs;

namespace BioTrack.Cli.Commands.Logs;

/// <summary>The log that a command reads.</summary>
internal sealed class LogArgument : Argument<string>
{
    public LogArgument() : base("log") => Description = "An MCAP log, or a run's folder that holds run.mcap.";

    public string PathIn(ParseResult parsed)
    {
        string named = parsed.GetRequiredValue(this), within = new RunFolder(named, Overwrite: false).LogPath;
        return Directory.Exists(named) && File.Exists(within) ? within : named;
    }

    /// <summary>Does work on the log with a progress bar, and then says what was amiss with the file.</summary>
    /// <param name="showProgress">
    /// False while the result goes to standard output, where a bar would cut into it.
    /// </param>
    public T Read<T>(
        ParseResult parsed, Func<LogReader, T> work, bool showProgress = true, CancellationToken cancel = default)
    {
        var terminal = new Terminal(parsed);
        using var log = LogReader.Open(PathIn(parsed));
        T Work(Action<double> progress)
        {
            log.Progress = progress + (_ => cancel.ThrowIfCancellationRequested());
            return work(log);
        }

        T result = showProgress ? terminal.WithProgress("Reading", Work) : Work(_ => { });
        if (log.Warning is { } warning) terminal.Error.WriteLine($"biotrack: {log.Name}: {warning}");
        return result;
    }
}
