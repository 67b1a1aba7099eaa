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
            "A table if the name ends with .csv; otherwise an MCAP log, for `biotrack report`.");
        Option<bool> force = CommonOptions.Force();
        Command command = Help.Command(
            "history",
            "Download the last 30 s that a robot ran. It forgets them when switched off.",
            "history --port /dev/ttyUSB0 --out last.mcap");
        return command.With([.. port.All, file, force], (parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(file);
            LogFile.RequireFree(path, parsed.GetValue(force));
            using RobotClient robot = port.Connect(parsed);
            List<int[]> ticks = terminal.WithProgress("History", robot.ReadHistory);
            if (ticks.Count == 0)
                throw new InputException($"{robot.Address}: the robot has not run since it was switched on.");
            if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)) HistoryFile.WriteTable(path, ticks);
            else HistoryFile.WriteLog(path, ticks, robot, parsed.GetValue(force));

            var reason = (StopReason)ticks[^1][Field.StopReason];
            string ending = reason == StopReason.None ? "" : $" It stopped: {RobotEvent.InWords(reason)}.";
            terminal.Out.WriteLine($"Wrote {ticks.Count} ticks to {path}.{ending}");
        });
    }
}
