using BioTrack.Core.Link.Services;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Logs;

/// <summary>A robot's downloaded history, as a table of the fields that it keeps or as a log.</summary>
internal static class HistoryFile
{
    public static void WriteTable(string path, List<int[]> ticks, TextWriter standardOutput)
    {
        int[] kept = [.. Enumerable.Range(0, Field.Count).Where(History.Keeps)];
        object?[] header = [.. kept.Select(field => TickJson.Fields[field].Name)];
        IEnumerable<object?[]> rows = ticks.Select(
            object?[] (values) => [.. kept.Select(field => (object)TickJson.InUnits(field, values[field]))]);
        CsvExport.WriteRows(path, rows.Prepend(header), $"{path}: the history is empty.", standardOutput);
    }

    public static void WriteLog(string path, List<int[]> ticks, RobotClient robot, bool overwrite)
    {
        var settings = SettingsEntry.Of(robot.ReadSettings());
        using var log = LogWriter.Create(
            path, new LogHeader("history", $"History of {robot.Address}", $"{robot.Identity.Firmware}"), overwrite);
        log.Write(settings);
        log.Write(new EventEntry(
            "From the robot's history: fields that it does not keep are 0, "
                + "and the settings are those at the download."));
        foreach ((int number, int[] values) in ticks.Index())
        {
            // The robot's clock may wrap, so only differences count.
            uint sinceStartMs = (uint)(values[Field.TimeMs] - ticks[0][Field.TimeMs]);
            var tick = new TickEntry(number, values) { TimeNs = sinceStartMs * LogEntry.NsPerMs };
            log.Write(tick.WithOnly(field => field < TickJson.FirstReleaseFieldCount || History.Keeps(field)));
        }
    }
}
