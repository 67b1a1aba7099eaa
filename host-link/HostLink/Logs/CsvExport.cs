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
    };

    public static IEnumerable<string> Topics => Tables.Keys;

    /// <returns>The number of rows below the header.</returns>
    public static long Write(LogReader log, string topic, string outPath)
    {
        string name = topic.TrimStart('/').ToLowerInvariant();
        if (!Tables.TryGetValue(name, out var table))
            throw new InputException($"--topic {topic}: choose one of {string.Join(", ", Topics)}.");
        return WriteRows(
            outPath, table(log), $"{log.Name}: holds no {name}. --topic chooses among {string.Join(", ", Topics)}.");
    }

    /// <param name="rows">The header first.</param>
    /// <param name="whenEmpty">The refusal, should there be no row below it.</param>
    public static long WriteRows(string outPath, IEnumerable<object?[]> rows, string whenEmpty)
    {
        LogFile.RequireNoLog(outPath);
        long count = -1;
        OutputFile.WriteText(outPath, text =>
        {
            foreach (object?[] row in rows)
            {
                text.WriteLine(string.Join(',', row.Select(Cell)));
                count++;
            }

            if (count <= 0) throw new InputException(whenEmpty);
        });
        return count;
    }

    private static string? Cell(object? value)
    {
        if (value is not string words) return Convert.ToString(value, CultureInfo.InvariantCulture);

        // A spreadsheet would run such a cell as a formula.
        if (words.TrimStart() is ['=' or '+' or '-' or '@', ..]) words = $"'{words}";
        return words.AsSpan().ContainsAny(NeedQuotes) ? $"\"{words.Replace("\"", "\"\"")}\"" : words;
    }

    /// <summary>Only the fields that the log holds. Those added since the first release follow the truth.</summary>
    private static IEnumerable<object?[]> Telemetry(LogReader log)
    {
        TruthEntry? truth = null;
        int[]? before = null, after = null;
        string[] truthColumns = [];
        foreach (LogEntry entry in log.Entries())
        {
            truth = entry as TruthEntry ?? truth;
            if (entry is not TickEntry tick) continue;
            if (before is null || after is null)
            {
                int[] fields = [.. Enumerable.Range(0, Field.Count).Where(tick.Has)];
                before = [.. fields.Where(field => field < TickJson.FirstReleaseFieldCount)];
                after = fields[before.Length..];
                truthColumns = truth is null ? [] : TruthColumns;
                yield return ["time_s", TickJson.NumberKey, .. Names(before), .. truthColumns, .. Names(after)];
            }

            object?[] known =
                truthColumns.Length > 0 && truth?.TimeNs == tick.TimeNs ? Cells(truth) : new object?[truthColumns.Length];
            yield return [log.SecondsTo(tick), tick.Number, .. Cells(tick, before), .. known, .. Cells(tick, after)];
        }
    }

    private static IEnumerable<string> Names(int[] fields) => fields.Select(field => TickJson.Fields[field].Name);

    private static IEnumerable<object?> Cells(TickEntry tick, int[] fields) =>
        fields.Select(field => (object?)tick.InUnits(field));

    private static IEnumerable<object?[]> Truth(LogReader log) => log.Entries().OfType<TruthEntry>()
        .Select(object?[] (truth) => [log.SecondsTo(truth), .. Cells(truth)])
        .Prepend(["time_s", .. TruthColumns]);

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
