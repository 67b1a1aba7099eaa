using System.CommandLine;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;

namespace BioTrack.Cli.Commands.Robots;

internal static class HistoryCommand
{
    public static Command Create()
    {
        var port = new PortOptions();
        Option<string> file = RobotCommand.Out(
            "A table if the name ends with .csv or is -; otherwise an MCAP log, for `biotrack report`.");
        Option<bool> force = CommonOptions.Force();
        Command command = Help.Command(
            "history",
            "Download the end of a robot's last run, up to 30 s. It forgets that when switched off.",
            "history --port /dev/ttyUSB1 --out last.mcap");
        return command.With([.. port.All, file, force], (parsed, terminal, cancel) =>
        {
            string path = parsed.GetRequiredValue(file);
            bool printsRows = path == OutputFile.StandardOutput;
            if (!printsRows) LogFile.RequireFree(path, parsed.GetValue(force));
            using RobotClient robot = port.Connect(parsed);
            List<int[]> ticks = terminal.WithProgress(
                "History", progress => robot.ReadHistory(progress + (_ => cancel.ThrowIfCancellationRequested())));
            if (ticks.Count == 0)
                throw new InputException($"{robot.Address}: the robot has not run since it was switched on.");
            bool isTable = printsRows || path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
            if (isTable) HistoryFile.WriteTable(path, ticks, terminal.Out);
            else HistoryFile.WriteLog(path, ticks, robot, parsed.GetValue(force));

            var reason = (StopReason)ticks[^1][Field.StopReason];
            string ending = reason == StopReason.None ? "" : $" It stopped: {RobotEvent.InWords(reason)}.";
            if (!printsRows) terminal.Out.WriteLine($"Wrote {ticks.Count} ticks to {path}.{ending}");
        });
    }
}
