using System.CommandLine;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

internal static class RecordCommand
{
    private const double LongestS = 7 * 86_400;

    public static Command Create()
    {
        var port = new PortOptions();
        Option<string> file = RobotCommand.Out("The MCAP log to write.");
        Option<bool> force = CommonOptions.Force();
        var arm = new Option<bool>("--arm") { Description = "Start a chase, and stop the robot at the end." };
        Option<double?> seconds =
            RobotCommand.Number("--seconds", "S", 0.1, LongestS, "End after this long. [default: at Ctrl+C]");
        Option<double?> snapshots = RobotCommand.Number(
            "--snapshots", "S", 0.1, LongestS, "Fetch a camera snapshot, with this pause between two.");

        Command command = Help.Command(
            "record", "Log a robot until interrupted. It carries on after an unplugged cable or a reboot.",
            "record --port /dev/ttyUSB1 --out chase.mcap");
        return command.With([.. port.All, file, force, arm, seconds, snapshots], (parsed, terminal, cancel) =>
        {
            string path = parsed.GetRequiredValue(file);
            LogFile.RequireFree(path, parsed.GetValue(force));
            using RobotClient robot = port.Connect(parsed);
            using var end = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            Recorder recorder;
            using (var log = LogWriter.Create(path, Header(parsed, robot), parsed.GetValue(force)))
            {
                recorder = NewRecorder(robot, log, terminal);
                terminal.Error.WriteLine($"Recording {robot.Address} to {path}. Ctrl+C ends it.");
                if (parsed.GetValue(arm)) robot.Arm();
                if (parsed.GetValue(seconds) is { } limit) end.CancelAfter(TimeSpan.FromSeconds(limit));
                Task fetching = parsed.GetValue(snapshots) is { } pause
                    ? FetchSnapshots(robot, recorder, pause, end.Token)
                    : Task.CompletedTask;
                try
                {
                    recorder.Run(end.Token);
                }
                finally
                {
                    if (parsed.GetValue(arm)) robot.Halt();
                    end.Cancel();
                    fetching.Wait(CancellationToken.None);
                }
            }

            terminal.Out.WriteLine(Summary(recorder, path));
        });
    }

    public static LogHeader Header(ParseResult parsed, RobotClient robot) =>
        new(parsed.CommandResult.Command.Name, robot.Address.Name, $"{robot.Identity.Firmware}");

    public static Recorder NewRecorder(RobotClient robot, LogWriter? log, Terminal terminal)
    {
        var recorder = new Recorder(robot, log);
        recorder.Noticed += notice => terminal.Error.WriteLine(notice.Message);
        return recorder;
    }

    public static string Summary(Recorder recorder, string path) =>
        $"Wrote {recorder.Ticks:N0} ticks to {path}"
        + (recorder.LostTicks > 0 ? $"; {recorder.LostTicks:N0} more never arrived." : ".");

    private static Task FetchSnapshots(
        RobotClient robot, Recorder recorder, double pauseS, CancellationToken end) => Task.Factory.StartNew(
        () =>
        {
            do
            {
                try
                {
                    if (robot.IsLost) continue;
                    Snapshot taken = robot.TakeSnapshot(_ => end.ThrowIfCancellationRequested());
                    recorder.Add(new SnapshotEntry(taken.Frame) { RobotTimeMs = taken.IsWhole ? taken.TimeMs : null });
                }
                catch (Exception e) when (e is LinkException or OperationCanceledException)
                {
                    recorder.Add(new EventEntry($"no snapshot: {e.Message}"));
                }
            }
            while (!end.WaitHandle.WaitOne(TimeSpan.FromSeconds(pauseS)));
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
