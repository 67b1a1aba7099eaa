using System.CommandLine;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>The commands that work on video and recorded data, with no robot.</summary>
internal static class OfflineGroup
{
    public static Command[] Commands() =>
    [
        DetectCommand.Create(),
        TrackCommand.Create(),
        StudyCommand.Create(),
        ArenaCommand.Create(),
    ];
}
