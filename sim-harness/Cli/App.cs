using System.CommandLine;
using BioTrack.Cli.Commands;
using BioTrack.Files;

namespace BioTrack.Cli;

/// <summary>The table of commands, and the one place where a mistake becomes a message and an exit code.</summary>
internal static class App
{
    public static RootCommand Create() => new(
        "Simulate, test, tune and score the BioTrack pursuit robot.\nExample: biotrack sim occlusion --seed 4")
    {
        // Simulate
        SimCommand.Create(),
        BenchCommand.Create(),
        ScenarioCommand.Create(),

        // Talk to a robot
        VirtualRobotCommand.Create(),
        DoctorCommand.Create(),
        HilCommand.Create(),
        MotionCommands.Arm(),
        MotionCommands.Stop(),
        MotionCommands.Drive(),
        SettingsCommand.Create(),
        SnapshotCommand.Create(),
        TeachCommand.Create(),
        AdvisorsCommand.Create(),
        HistoryCommand.Create(),
        RecordCommand.Create(),
        DashboardCommand.Create(),

        // Read logs
        LogCommands.CreateReport(),
        LogCommands.CreateExport(),
        ReplayCommand.Create(),
        LogCommands.CreateRepair(),

        // Check the firmware
        BudgetCommand.Create(),
        SelfTestCommand.Create(),

        // Work on video
        DetectCommand.Create(),
        TrackCommand.Create(),
        StudyCommand.Create(),

        // Referee
        ArenaCommand.Create(),
    };

    public static async Task<int> RunAsync(
        string[] args, TextWriter output, TextWriter error, CancellationToken cancel = default)
    {
        ParseResult parsed = Create().Parse(args);
        if (args.Length > 0 && parsed.Errors.Count > 0)
        {
            error.WriteLine($"biotrack: {parsed.Errors[0].Message} See --help.");
            return 2;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,

                // After Ctrl+C a long recording has its index to write, and a robot may be slow to confirm its stop.
                ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
            };
            return await parsed.InvokeAsync(configuration, cancel);
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"biotrack: {e.Message}");
            return 1;
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("biotrack: interrupted.");
            return 130;
        }
    }
}
