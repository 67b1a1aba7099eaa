using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>Where a run leaves its log and its report.</summary>
internal sealed record RunFolder(string Folder, bool Overwrite)
{
    private const string DefaultParent = "runs";

    public string LogPath => Path.Join(Folder, "run.mcap");
    public string ReportPath => Path.Join(Folder, "report.html");

    public static Option<string> OutOption() => new("--out")
    {
        Description =
            $"A folder for run.mcap and report.html. [default: a new one under {DefaultParent}/; with --json, none]",
        HelpName = "DIR",
    };

    /// <summary>The folder that the user named, if it may be written.</summary>
    public static RunFolder Named(string folder, bool overwrite)
    {
        if (string.IsNullOrWhiteSpace(folder)) throw new InputException("--out: name a folder.");
        if (File.Exists(folder)) throw new InputException($"{folder}: is a file; --out takes a folder.");
        var named = new RunFolder(folder, overwrite);
        LogFile.RequireFree(named.LogPath, overwrite);
        return named;
    }

    /// <summary>A folder that no earlier run has.</summary>
    public static RunFolder New(string name)
    {
        string first =
            Path.Join(DefaultParent, string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-')));
        string folder = first;
        for (int count = 2; Path.Exists(folder); count++) folder = $"{first}-{count}";
        return new RunFolder(folder, Overwrite: false);
    }

    public void PrintPaths(TextWriter output)
    {
        output.WriteLine($"  Log                  {LogPath}");
        output.WriteLine($"  Report               {ReportPath}");
    }

    /// <summary>Gives a run its log, and then makes the report of that.</summary>
    public T Record<T>(LogHeader header, Func<LogWriter, T> run)
    {
        T result;
        using (var log = LogWriter.Create(LogPath, header, Overwrite)) result = run(log);
        using var written = LogReader.Open(LogPath);
        Report.Write(written, ReportPath);
        return result;
    }
}
