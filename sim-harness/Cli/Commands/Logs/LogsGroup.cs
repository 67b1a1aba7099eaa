using System.CommandLine;

namespace BioTrack.Cli.Commands.Logs;

/// <summary>The commands that read logs.</summary>
internal static class LogsGroup
{
    public static Command[] Commands() =>
    [
        ReportCommand.Create(),
        ExportCommand.Create(),
        ReplayCommand.Create(),
        RepairCommand.Create(),
        LayoutCommand.Create(),
    ];
}
