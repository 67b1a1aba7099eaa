using System.CommandLine;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>The commands that talk to a robot.</summary>
internal static class RobotsGroup
{
    public static Command[] Commands() =>
    [
        HilCommand.Create(),
        MotionCommands.Arm(),
        MotionCommands.Stop(),
        MotionCommands.Drive(),
        SettingsCommand.Create(),
        TelemetryCommand.Create(),
        SnapshotCommand.Create(),
        TeachCommand.Create(),
        AdvisorsCommand.Create(),
        TeamCommand.Create(),
        HistoryCommand.Create(),
        RecordCommand.Create(),
        DashboardCommand.Create(),
    ];
}
