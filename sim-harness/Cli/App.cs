using System.CommandLine;
using System.CommandLine.Invocation;
using BioTrack.Cli.Commands.Firmware;
using BioTrack.Cli.Commands.Logs;
using BioTrack.Cli.Commands.Offline;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Files;

namespace BioTrack.Cli;

/// <summary>The table of commands, and the one place where a mistake becomes a message and an exit code.</summary>
internal static class App
{
    private const int UsageExitCode = 2;

    public static RootCommand Create()
    {
        var root = new RootCommand(
            "Simulate, test, tune and score the BioTrack pursuit robot.\nExample: biotrack sim occlusion --seed 4");
        Command[] commands =
        [
            .. SimGroup.Commands(), .. FirmwareGroup.Commands(), .. RobotsGroup.Commands(), .. LogsGroup.Commands(),
            .. OfflineGroup.Commands(),
        ];
        foreach (Command command in commands) root.Add(command);
        return root;
    }

    /// <summary>Runs a command on the console.</summary>
    public static Task<int> RunAsync(string[] args)
    {
        TerminationSignals.IgnoreClosedTerminal();
        return RunAsync(args, Console.Out, Console.Error);
    }

    public static async Task<int> RunAsync(
        string[] args, TextWriter output, TextWriter error, CancellationToken cancel = default)
    {
        ParseResult parsed = Create().Parse(args);
        if (args.Length > 0 && parsed.Errors.Count > 0)
        {
            error.WriteLine($"biotrack: {parsed.Errors[0].Message} See --help.");
            return UsageExitCode;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TerminationSignals.TimeToFinish,
            };

            // Only an asynchronous action is told to finish. Any other has nothing to finish, and a signal ends it.
            using TerminationSignals? signals = parsed.Action is AsynchronousCommandLineAction ? new(cancel) : null;
            return await parsed.InvokeAsync(configuration, signals?.Token ?? cancel);
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"biotrack: {e.Message}");
            return e is UsageException ? UsageExitCode : 1;
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("biotrack: interrupted.");
            return TerminationSignals.InterruptedExitCode;
        }
    }
}
