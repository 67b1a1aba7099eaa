using System.Globalization;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Viewer;

/// <summary>
/// Makes report.html of a log of any length. The page holds evenly spaced samples; its figures count every tick.
/// </summary>
internal sealed class Report
{
    public const int MaxTicks = 6000, MaxPictures = 600, MaxEvents = 500;

    /// <summary>The year 2001. A log that starts before it has a clock of its own, and no date.</summary>
    private const long EarliestDateNs = 1_000_000_000 * LogEntry.NsPerS;

    private readonly Decimator<LogEntry> _ticks = new(MaxTicks), _truths = new(MaxTicks);
    private readonly Decimator<LogEntry> _events = new(MaxEvents), _settings = new(MaxEvents);
    private readonly Decimator<List<LogEntry>> _pictures = new(MaxPictures);
    private readonly List<LogEntry> _once = [];
    private readonly BearingError _error = new();
    private readonly long[] _ticksInMode = new long[Enum.GetValues<Mode>().Length];
    private long _lostTicks;

    /// <param name="added">
    /// What a referee knows, in order of time on the log's clock: a <see cref="TruthEntry"/> for each moment, and a
    /// <see cref="SceneEntry"/> and an <see cref="OutcomeEntry"/> if it has them. It replaces the log's own truth.
    /// </param>
    /// <param name="fromS">With <paramref name="toS"/>, the part to show, in seconds since the log began.</param>
    public static void Write(
        LogReader log,
        string path,
        IEnumerable<LogEntry>? added = null,
        double fromS = 0,
        double toS = double.PositiveInfinity)
    {
        LogFile.RequireNoLog(path);
        var report = new Report();
        IEnumerable<LogEntry> entries = added is null
            ? log.Entries()
            : Merge(log.Entries().Where(entry => entry is not (TruthEntry or OutcomeEntry)), added);
        double endS = 0;
        foreach (LogEntry entry in entries)
        {
            double timeS = log.SecondsTo(entry);
            endS = Math.Max(endS, timeS);
            bool outlasts = entry is SceneEntry or OutcomeEntry || (entry is SettingsEntry && timeS <= toS);
            if (outlasts || (timeS >= fromS && timeS <= toS)) report.Add(entry);
        }

        if (report._ticks.Last is null && report._truths.Last is null)
        {
            string where = fromS > 0 || double.IsFinite(toS) ? " in the part asked for" : "";
            throw new InputException($"{log.Name}: holds no ticks{where}. It lasts {endS:0.#} s.");
        }

        OutputFile.WriteText(path, html => PageWriter.WriteReport(html, report.Messages(log)));
    }

    private static IEnumerable<LogEntry> Merge(IEnumerable<LogEntry> logged, IEnumerable<LogEntry> added)
    {
        using IEnumerator<LogEntry> other = added.GetEnumerator();
        bool more = other.MoveNext();
        foreach (LogEntry entry in logged)
        {
            for (; more && other.Current.TimeNs <= entry.TimeNs; more = other.MoveNext()) yield return other.Current;
            yield return entry;
        }

        for (; more; more = other.MoveNext()) yield return other.Current;
    }

    private void Add(LogEntry entry)
    {
        _error.Add(entry);
        switch (entry)
        {
            case TickEntry tick:
                if (_ticks.Last is TickEntry before) _lostTicks += Math.Max(0, tick.Number - before.Number - 1);
                if ((uint)tick.Values[Field.Mode] < _ticksInMode.Length) _ticksInMode[tick.Values[Field.Mode]]++;
                _ticks.Add(tick);
                break;
            case TruthEntry:
                _truths.Add(entry);
                break;
            case EventEntry:
                _events.Add(entry);
                break;
            case SettingsEntry:
                _settings.Add(entry);
                break;
            case ImageEntry:
                _pictures.Add([entry]);
                break;
            case MotionEntry when _pictures.Last is [{ } frame] && frame.TimeNs == entry.TimeNs:
                _pictures.Last.Add(entry);
                break;
            case SceneEntry or OutcomeEntry:
                _once.RemoveAll(earlier => earlier.GetType() == entry.GetType());
                _once.Add(entry);
                break;
        }
    }

    private IEnumerable<string> Messages(LogReader log)
    {
        string about = PageJson.Message("/about", new
        {
            log.Header.Title,
            log.Header.Source,
            log.Header.Firmware,
            Started = log.StartNs < EarliestDateNs ? "" : $"{DateTime.UnixEpoch.AddTicks(log.StartNs / 100):u}",
            Facts = Facts(),
            Notes = Notes(log),
            TicksInMode = _ticksInMode,
        });
        IEnumerable<LogEntry>[] topics =
            [_once, _settings.Items, _events.Items, _truths.Items, _ticks.Items, .. _pictures.Items];
        return topics.SelectMany(entries => entries).Select(entry => PageJson.Message(entry, log.SecondsTo(entry)))
            .Prepend(about);
    }

    private IEnumerable<Fact> Facts()
    {
        if (_error.RmsDeg is { } errorDeg) yield return new Fact("Bearing error, RMS", $"{errorDeg:F1}°");
        if (_ticks.Last is not null)
            yield return new Fact("Ticks", _ticksInMode.Sum().ToString("N0", CultureInfo.InvariantCulture));
        if (_lostTicks > 0) yield return new Fact("Ticks lost", $"{_lostTicks:N0}");
    }

    private IEnumerable<string> Notes(LogReader log)
    {
        if (log.Warning is { } warning) yield return $"{Path.GetFileName(log.Name)}: {warning}";
        (string What, long Stride)[] topics =
            [("tick", _ticks.Stride), ("picture", _pictures.Stride), ("event", _events.Stride)];
        string[] thinned =
            [.. topics.Where(topic => topic.Stride > 1).Select(topic => $"one {topic.What} in {topic.Stride}")];
        if (thinned.Length > 0)
            yield return $"This page shows {string.Join(", ", thinned)}. "
                + "To see a part in full, run biotrack report with --from and --to.";
    }
}
