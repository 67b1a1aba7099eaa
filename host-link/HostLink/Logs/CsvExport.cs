using System.Buffers;
using System.Globalization;
using BioTrack.Core.Telemetry;
using BioTrack.Files;

namespace BioTrack.HostLink.Logs;

/// <summary>Streams one topic of a log into a table. Every row starts with the seconds since the log began.</summary>
internal static class CsvExport
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private static readonly string[] TruthColumns =
    [
        "true_x_m", "true_y_m", "true_heading_deg", "true_target_x_m", "true_target_y_m",
        "true_bearing_deg", "true_range_m", "true_hidden",
    ];

    private static readonly OrderedDictionary<string, Func<LogReader, IEnumerable<object?[]>>> Tables = new()
    {
        ["telemetry"] = Telemetry,
        ["truth"] = Truth,
        ["events"] = Events,
        ["settings"] = Settings,
        ["team"] = Team,
    };

    public static IEnumerable<string> Topics => Tables.Keys;

    /// <param name="standardOutput">Takes the rows if the path is "-".</param>
    /// <returns>The number of rows below the header.</returns>
    public static long Write(LogReader log, string topic, string outPath, TextWriter? standardOutput = null)
    {
        string others = $"--topic chooses among {string.Join(", ", Topics)}, frames.";
        string name = topic.TrimStart('/').ToLowerInvariant();
        if (!Tables.TryGetValue(name, out var table)) throw new InputException($"{topic}: is no topic. {others}");
        return WriteRows(outPath, table(log), $"{log.Name}: holds no {name}. {others}", standardOutput);
    }

    /// <param name="rows">The header first.</param>
    /// <param name="whenEmpty">The refusal, should there be no row below it. Nothing is written then.</param>
    public static long WriteRows(
        string outPath, IEnumerable<object?[]> rows, string whenEmpty, TextWriter? standardOutput = null)
    {
        LogFile.RequireNoLog(outPath);
        long count = -1;
        void WriteTo(TextWriter text)
        {
            string pending = "";
            foreach (object?[] row in rows)
            {
                pending += $"{string.Join(',', row.Select(Cell))}\n";
                if (++count == 0) continue;
                text.Write(pending);
                pending = "";
            }

            if (count <= 0) throw new InputException(whenEmpty);
        }

        if (outPath == OutputFile.StandardOutput && standardOutput is not null) WriteTo(standardOutput);
        else OutputFile.WriteText(outPath, WriteTo);
        return count;
    }

    private static string? Cell(object? value)
    {
        if (value is not string words) return Convert.ToString(value, CultureInfo.InvariantCulture);

        // A spreadsheet would run such a cell as a formula.
        if (words.TrimStart() is ['=' or '+' or '-' or '@', ..]) words = $"'{words}";
        return words.AsSpan().ContainsAny(NeedQuotes) ? $"\"{words.Replace("\"", "\"\"")}\"" : words;
    }

    /// <summary>
    /// The first release's columns keep their places. Later fields follow them, if the log holds any.
    /// </summary>
    private static IEnumerable<object?[]> Telemetry(LogReader log)
    {
        TruthEntry? truth = null;
        int[] before = [.. Enumerable.Range(0, TickJson.FirstReleaseFieldCount)];
        int[]? after = null;
        string[] truthColumns = log.Holds<TruthEntry>() ? TruthColumns : [];
        foreach (LogEntry entry in log.Entries())
        {
            truth = entry as TruthEntry ?? truth;
            if (entry is not TickEntry tick) continue;
            if (after is null)
            {
                after = [.. Enumerable.Range(0, Field.Count).Skip(before.Length).Where(tick.Has)];
                yield return ["time_s", TickJson.NumberKey, .. Names(before), .. truthColumns, .. Names(after)];
            }

            object?[] known = truth?.TimeNs == tick.TimeNs ? Cells(truth) : new object?[truthColumns.Length];
            yield return [log.SecondsTo(tick), tick.Number, .. Cells(tick, before), .. known, .. Cells(tick, after)];
        }
    }

    private static IEnumerable<string> Names(int[] fields) => fields.Select(field => TickJson.Fields[field].Name);

    private static IEnumerable<object?> Cells(TickEntry tick, int[] fields) =>
        fields.Select(field => (object?)tick.InUnits(field));

    private static IEnumerable<object?[]> Truth(LogReader log)
    {
        foreach ((int index, TruthEntry truth) in log.Entries().OfType<TruthEntry>().Index())
        {
            IEnumerable<string> others = Enumerable.Range(2, truth.OtherTargets.Count)
                .SelectMany(number => new[] { $"true_target{number}_x_m", $"true_target{number}_y_m" });
            if (index == 0) yield return ["time_s", .. TruthColumns, .. others];
            IEnumerable<object> places = truth.OtherTargets.SelectMany(place => new object[] { place.XM, place.YM });
            yield return [log.SecondsTo(truth), .. Cells(truth), .. places];
        }
    }

    private static IEnumerable<object?[]> Team(LogReader log) => log.Entries().OfType<TeamEntry>()
        .SelectMany(team => team.Robots.Select(object?[] (robot, index) =>
        [
            log.SecondsTo(team), index + 1, robot.Pose.XM, robot.Pose.YM, robot.Pose.HeadingDeg,
            robot.Mode, robot.Policy, robot.Role, robot.BearingDeg, robot.RangeM,
        ]))
        .Prepend(["time_s", "robot", .. TruthColumns[..3], "mode", "policy", "role", "bearing_deg", "range_m"]);

    private static IEnumerable<object?[]> Events(LogReader log) => log.Entries().OfType<EventEntry>()
        .Select(object?[] (entry) => [log.SecondsTo(entry), entry.Text])
        .Prepend(["time_s", "text"]);

    /// <summary>Every setting at the start, and then each change.</summary>
    private static IEnumerable<object?[]> Settings(LogReader log)
    {
        yield return ["time_s", "name", "value"];
        Dictionary<string, int> held = [];
        foreach (SettingsEntry entry in log.Entries().OfType<SettingsEntry>())
        {
            foreach ((string name, int value) in entry.Values.Except(held))
                yield return [log.SecondsTo(entry), name, value];
            held = new(entry.Values);
        }
    }

    private static object?[] Cells(TruthEntry truth) =>
    [
        truth.Robot.XM, truth.Robot.YM, truth.Robot.HeadingDeg, truth.Target.XM, truth.Target.YM,
        truth.BearingDeg, truth.RangeM, truth.Hidden ? 1 : 0,
    ];
}
