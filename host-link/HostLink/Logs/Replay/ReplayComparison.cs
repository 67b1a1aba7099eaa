using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>Runs a log through a <see cref="Replayer"/> and tallies where the two disagree.</summary>
/// <param name="overrides">Settings that hold whatever the log says, each named once.</param>
internal sealed class ReplayComparison(LogReader log, IReadOnlyList<(int Setting, int Value)> overrides, bool useFrames)
{
    private static readonly int[] Estimates =
    [
        Field.Mode, Field.Resemblance, Field.HasTarget, Field.Bearing, Field.BearingSpread, Field.Range,
        Field.LeftDuty, Field.RightDuty,
    ];

    private readonly Replayer _replayer = new(overrides, useFrames);

    /// <summary>With the logged settings. It tells what an override does from what other firmware does.</summary>
    private readonly Replayer? _control = overrides.Count > 0 ? new([], useFrames) : null;
    private readonly SortedDictionary<int, FieldMismatches> _fields = [];
    private readonly BearingError _loggedError = new(), _replayedError = new();
    private long _ticks, _mismatches, _skipped, _changedBySet;
    private bool _usedFrames;
    private TickMismatch? _first;

    /// <param name="csvPath">Where to write the logged and the replayed estimates side by side.</param>
    public ReplayResult Run(string? csvPath = null, TextWriter? standardOutput = null)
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
            string whenEmpty = $"{log.Name}: holds no tick that can be run again.";
            CsvExport.WriteRows(csvPath, rows.Prepend(header), whenEmpty, standardOutput);
        }

        if (_ticks + _skipped == 0) throw new InputException($"{log.Name}: holds no telemetry of the firmware.");
        IEnumerable<int> needFrames =
            _usedFrames ? [] : overrides.Select(change => change.Setting).Where(SettingTable.NeedsFrames);
        var result = new ReplayResult(
            _ticks, _mismatches, _skipped, _usedFrames ? "frames" : "measurements", _first, [.. _fields.Values],
            _loggedError.RmsDeg, _replayedError.RmsDeg)
        {
            LoggedFirmware = log.Header.Firmware,
            ChangedBySet = _control is null ? null : _changedBySet,
            NeedFrames = [.. needFrames.Select(setting => SettingText.All[setting].Name)],
        };
        return result with { Notes = [.. ReplayNotes.Of(result, log, _replayer)] };
    }

    private bool Add(LogEntry entry)
    {
        bool ran = _replayer.Add(entry);
        _control?.Add(entry);
        _usedFrames |= ran && _replayer.RanVision && _replayer.Robot.Telemetry.Values[Field.HasFrame] != 0;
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
        if (_control?.Robot.Telemetry.Values.SequenceEqual(_replayer.Robot.Telemetry.Values) == false) _changedBySet++;
        _loggedError.Add(tick);
        _replayedError.Add(tick with { Values = [.. _replayer.Robot.Telemetry.Values] });
        List<FieldDifference> differences = [];
        foreach (int field in _replayer.Differences(tick))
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
        TickJson.InUnits(field, _replayer.Robot.Telemetry.Values[field]));

    private object?[] Row(TickEntry tick) =>
    [
        log.SecondsTo(tick), tick.Number,
        .. Estimates.Select(field => Pair(tick, field)).SelectMany(pair => new object[] { pair.Logged, pair.Replayed }),
    ];
}
