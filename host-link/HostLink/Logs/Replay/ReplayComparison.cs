using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Replay;

internal sealed record FieldDifference(string Field, double Logged, double Replayed);

internal sealed record TickMismatch(long Tick, double TimeS, IReadOnlyList<FieldDifference> Fields);

/// <param name="LargestDifference">In the field's unit.</param>
internal sealed record FieldMismatches(string Field, long Ticks, double LargestDifference);

/// <param name="Ticks">Those that were run again.</param>
/// <param name="Skipped">Those that could not be: before the first arming, or between lost ticks and the next.</param>
/// <param name="From">frames or measurements.</param>
/// <param name="LoggedBearingErrorDeg">Root mean square against the truth, where the log has that.</param>
internal sealed record ReplayResult(
    long Ticks,
    long Mismatches,
    long Skipped,
    string From,
    TickMismatch? FirstMismatch,
    IReadOnlyList<FieldMismatches> Fields,
    double? LoggedBearingErrorDeg,
    double? ReplayedBearingErrorDeg);

/// <summary>Runs a log through a <see cref="Replayer"/> and tallies where the two disagree.</summary>
internal sealed class ReplayComparison(LogReader log, Replayer replayer)
{
    private static readonly int[] Estimates =
    [
        Field.Mode, Field.Resemblance, Field.HasTarget, Field.Bearing, Field.BearingSpread, Field.Range,
        Field.LeftDuty, Field.RightDuty,
    ];

    private readonly SortedDictionary<int, FieldMismatches> _fields = [];
    private readonly BearingError _loggedError = new(), _replayedError = new();
    private long _ticks, _mismatches, _skipped;
    private bool _usedFrames;
    private TickMismatch? _first;

    /// <param name="csvPath">Where to write the logged and the replayed estimates side by side.</param>
    public ReplayResult Run(string? csvPath = null)
    {
        if (csvPath is null)
        {
            foreach (LogEntry entry in log.Entries()) Add(entry);
        }
        else
        {
            IEnumerable<string> names = Estimates.Select(field => TickJson.Fields[field].Name);
            object?[] header =
                ["time_s", TickJson.NumberKey, .. names.SelectMany(name => new[] { name, $"replayed_{name}" })];
            IEnumerable<object?[]> rows = log.Entries().Where(Add).Cast<TickEntry>().Select(Row);
            CsvExport.WriteRows(csvPath, rows.Prepend(header), $"{log.Name}: holds no tick that can be run again.");
        }

        return new ReplayResult(
            _ticks, _mismatches, _skipped, _usedFrames ? "frames" : "measurements", _first, [.. _fields.Values],
            _loggedError.RmsDeg, _replayedError.RmsDeg);
    }

    private bool Add(LogEntry entry)
    {
        bool ran = replayer.Add(entry);
        _usedFrames |= ran && replayer.RanVision && replayer.Robot.Telemetry.Values[Field.HasFrame] != 0;
        if (entry is not TickEntry tick)
        {
            _loggedError.Add(entry);
            _replayedError.Add(entry);
        }
        else if (ran)
        {
            Compare(tick);
        }
        else
        {
            _skipped++;
        }

        return ran;
    }

    private void Compare(TickEntry tick)
    {
        _ticks++;
        _loggedError.Add(tick);
        _replayedError.Add(tick with { Values = [.. replayer.Robot.Telemetry.Values] });
        List<FieldDifference> differences = [];
        foreach (int field in replayer.Differences(tick))
        {
            FieldDifference difference = Pair(tick, field);
            differences.Add(difference);
            double size = difference.Replayed - difference.Logged;
            if (difference.Field.EndsWith("_deg", StringComparison.Ordinal)) size = Math.IEEERemainder(size, 360);
            FieldMismatches before = _fields.GetValueOrDefault(field) ?? new FieldMismatches(difference.Field, 0, 0);
            _fields[field] = new FieldMismatches(
                before.Field, before.Ticks + 1, Math.Max(before.LargestDifference, Math.Round(Math.Abs(size), 4)));
        }

        if (differences.Count == 0) return;
        _mismatches++;
        _first ??= new TickMismatch(tick.Number, log.SecondsTo(tick), differences);
    }

    private FieldDifference Pair(TickEntry tick, int field) => new(
        TickJson.Fields[field].Name,
        TickJson.InUnits(field, tick.Values[field]),
        TickJson.InUnits(field, replayer.Robot.Telemetry.Values[field]));

    private object?[] Row(TickEntry tick) =>
    [
        log.SecondsTo(tick), tick.Number,
        .. Estimates.Select(field => Pair(tick, field)).SelectMany(pair => new object[] { pair.Logged, pair.Replayed }),
    ];
}
