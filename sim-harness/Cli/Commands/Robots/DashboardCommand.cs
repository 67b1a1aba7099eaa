using System.CommandLine;
using System.Net;
using BioTrack.Cli.Commands.Logs;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Recording;
using BioTrack.HostLink.Viewer;
using BioTrack.HostLink.Viewer.Live;

namespace BioTrack.Cli.Commands.Robots;

internal static class DashboardCommand
{
    public static Command Create()
    {
        var port = new PortOptions();
        var log = new LogArgument { Arity = ArgumentArity.ZeroOrOne };
        var file = new Option<string>("--out") { Description = "Also record to this MCAP log.", HelpName = "FILE" };
        Option<bool> force = CommonOptions.Force();
        var httpPort = new Option<int>("--http-port")
        {
            Description = "Serve the page on this port of 127.0.0.1. 0 is any free one.",
            HelpName = "N",
        };
        httpPort.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !ushort.TryParse(token.Value, out _))
                result.AddError($"--http-port {token.Value}: must be from 0 to {IPEndPoint.MaxPort}.");
        });

        Command command = Help.Command(
            "dashboard",
            "Watch, drive, tune and teach a robot in a browser, or play a log there. Prints the address to open.",
            "dashboard --port /dev/ttyUSB0 --out tuning.mcap");
        return command.With([log, .. port.All, httpPort, file, force], (parsed, terminal, cancel) =>
        {
            string? path = parsed.GetValue(file);
            if (parsed.GetValue(log) is not null)
            {
                if (port.IsGiven(parsed) || path is not null)
                    throw new InputException("dashboard plays a log or watches a robot: leave out --port and --out.");

                // A file that cannot be played is refused here, and not in the browser.
                log.Read(parsed, reader => Report.ToHtml(reader), cancel: cancel);
                PlayLog(log.PathIn(parsed), parsed.GetValue(httpPort), terminal, cancel);
                return;
            }

            if (path is not null) LogFile.RequireFree(path, parsed.GetValue(force));
            using RobotClient robot = port.Connect(parsed);
            LogHeader header = RecordCommand.Header(parsed, robot);

            // The port is taken first, so that a busy one does not cost the log that --force replaces.
            using var server = new DashboardServer(parsed.GetValue(httpPort));
            Recorder recorder;
            using (LogWriter? writer = path is null ? null : LogWriter.Create(path, header, parsed.GetValue(force)))
            {
                recorder = RecordCommand.NewRecorder(robot, writer, terminal);
                using var dashboard = new Dashboard(robot, recorder, header);
                Announce(server.ServeRobot(dashboard.ServeAsync), ", and stops a robot armed from the page", terminal);
                recorder.Run(cancel);
            }

            if (path is not null) terminal.Out.WriteLine(RecordCommand.Summary(recorder, path));
        });
    }

    private static void PlayLog(string path, int httpPort, Terminal terminal, CancellationToken cancel)
    {
        using var server = new DashboardServer(httpPort);
        Announce(server.ServeLog(path), "", terminal);
        cancel.WaitHandle.WaitOne();
    }

    private static void Announce(string address, string effectOfEnding, Terminal terminal)
    {
        terminal.Out.WriteLine(address);
        terminal.Out.Flush();
        terminal.Error.WriteLine($"Open that address in a browser on this computer. Ctrl+C ends it{effectOfEnding}.");
    }
}
