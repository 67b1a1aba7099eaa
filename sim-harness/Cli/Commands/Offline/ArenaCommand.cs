using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Logs;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>The commands of the overhead cameras, and what they have in common.</summary>
internal static class ArenaCommand
{
    public static Command Create()
    {
        Command command = Help.Command(
            "arena",
            "Measure a run with overhead cameras: calibrate them, track what moves, score the robot's log.",
            "arena track footage --out tracks.csv");
        command.Add(ArenaCalibrateCommand.Create());
        command.Add(ArenaTrackCommand.Create());
        command.Add(ArenaLiveCommand.Create());
        command.Add(ArenaScoreCommand.Create());
        command.Add(ArenaSimulateCommand.Create());
        return command;
    }

    public static Option<double?> Fps(string description) =>
        RobotCommand.Number("--fps", "F", 0.01, 100_000, description);

    public static Option<double?> CameraHeight(string description) =>
        RobotCommand.Number("--camera-height", "METRES", 0.001, 1000, description);

    public static string Pixels(double? errorPx) => errorPx is null ? "-" : $"{errorPx:F2} px";

    /// <summary>A result may replace an earlier one, but not a log or what it is made from.</summary>
    public static void RequireNoInput(string path, IEnumerable<string> inputs)
    {
        LogFile.RequireNoLog(path);
        if (inputs.Where(File.Exists).Select(Path.GetFullPath)
            .Contains(Path.GetFullPath(path), StringComparer.OrdinalIgnoreCase))
            throw new InputException($"{path}: is an input, and would be lost. Name another file for --out.");
    }

    public static void RequireFreeOutput(string? path, bool json)
    {
        if (json && path == OutputFile.StandardOutput)
            throw new InputException("--out - and --json both need standard output. Name a file for --out.");
    }

    public static void Warn(Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings) terminal.Error.WriteLine($"biotrack: warning: {warning}");
    }
}
