using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Viewer.Reports;

/// <summary>
/// What a report holds of a log, in bounded memory: evenly spaced samples, and figures that count every tick.
/// </summary>
internal sealed class ReportContents
{
    private const int MaxTicks = 6000, MaxPictures = 600, MaxEvents = 500;

    /// <summary>The year 2001. A log that starts before it has a clock of its own, and no date.</summary>
    private const long EarliestDateNs = 1_000_000_000 * LogEntry.NsPerS;

    private readonly LogReader _log;
    private readonly double _fromS, _toS;
    private readonly Decimator<AnnotatedTick> _ticks = new(MaxTicks);
    private readonly Decimator<LogEntry> _truths = new(MaxTicks), _team = new(MaxTicks);
    private readonly Decimator<LogEntry> _events = new(MaxEvents), _settings = new(MaxEvents);
    private readonly Decimator<Picture> _pictures = new(MaxPictures);

    /// <summary>A loss and the find that ends it are kept or left out together.</summary>
    private readonly Decimator<List<TrackingChange>> _losses = new(MaxEvents);

    private readonly TickAnnotator _annotator = new();
    private readonly RecentTicks _recentTicks = new();
    private readonly TrackingChangeDetector _tracking = new();
    private readonly HiddenSpells _hidden = new();
    private readonly ReportFigures _figures = new();
    private SceneEntry? _scene;
    private OutcomeEntry? _outcome;
    private double _endS;

    private ReportContents(LogReader log, double fromS, double toS) => (_log, _fromS, _toS) = (log, fromS, toS);

    private bool IsPart => _fromS > 0 || _toS < _endS;

    /// <summary>With several robots or targets the outcome's hidden time is of all, the truth's of one.</summary>
    private OutcomeEntry? OutcomeOfOnePair =>
        _team.Last is null && _truths.Last is TruthEntry { OtherTargets: [] } ? _outcome : null;

    /// <exception cref="InputException">There is nothing to show between those times.</exception>
    public static ReportContents Read(LogReader log, IEnumerable<LogEntry> entries, double fromS, double toS)
    {
        var contents = new ReportContents(log, fromS, toS);
        foreach (LogEntry entry in entries) contents.Add(entry);
        if (contents._ticks.Last is not null || contents._truths.Last is not null) return contents;
        string where = contents.IsPart ? " in the part asked for" : "";
        throw new InputException($"{log.Name}: holds no ticks{where}. It lasts {contents._endS:0.#} s.");
    }

    /// <param name="hasServer">Whether the page can ask the server that sent it for other parts of the log.</param>
    public IEnumerable<string> Messages(bool hasServer = false)
    {
        yield return About(hasServer);
        yield return PageJson.Message("/hidden", _hidden.ScoredAsIn(OutcomeOfOnePair));
        LogEntry?[] entries =
            [_scene, _outcome, .. _settings.Items, .. _events.Items, .. _truths.Items, .. _team.Items];
        foreach (LogEntry entry in entries.OfType<LogEntry>())
            yield return PageJson.Message(entry, _log.SecondsTo(entry));
        foreach (AnnotatedTick tick in _ticks.Items) yield return PageJson.Message(tick, _log.SecondsTo(tick.Entry));
        foreach (TrackingChange change in _losses.Items.SelectMany(loss => loss)) yield return PageJson.Message(change);
        foreach (Picture picture in _pictures.Items)
        {
            yield return PageJson.Message(picture.Image, picture.Tick, _log.SecondsTo);
            if (picture.Motion is { } motion) yield return PageJson.Message(motion, _log.SecondsTo(motion));
        }
    }

    private void Add(LogEntry entry)
    {
        double timeS = _log.SecondsTo(entry);
        _endS = Math.Max(_endS, timeS);
        bool isShown = timeS >= _fromS && timeS <= _toS;
        if (isShown) _figures.Add(entry);
        switch (entry)
        {
            case TickEntry tick:
                AddTick(tick, timeS, isShown);
                break;
            case TruthEntry truth:
                _hidden.Add(truth.Hidden, timeS);
                if (isShown) _truths.Add(truth);
                break;
            case TeamEntry when isShown:
                _team.Add(entry);
                break;
            case EventEntry when isShown:
                _events.Add(entry);
                break;
            case SettingsEntry when timeS <= _toS:
                _settings.Add(entry);
                break;
            case ImageEntry image when isShown:
                _pictures.Add(new Picture(image) { Tick = image is SnapshotEntry late ? _recentTicks.Of(late) : null });
                break;
            case MotionEntry motion when FrameAt(motion.TimeNs) is { } frame:
                frame.Motion = motion;
                break;
            case SceneEntry scene:
                _scene = scene;
                break;
            case OutcomeEntry outcome:
                _outcome = outcome;
                break;
        }
    }

    // Ticks before the part that is shown count too: they say whether its first tick follows a loss.
    private void AddTick(TickEntry entry, double timeS, bool isShown)
    {
        AnnotatedTick tick = _annotator.Annotate(entry);
        TrackingChange? change = _tracking.Add((Mode)entry.Values[Field.Mode], timeS);
        _recentTicks.Add(tick);
        if (!isShown) return;
        _ticks.Add(tick);
        if (FrameAt(entry.TimeNs) is { } frame) frame.Tick = tick;
        if (change is null) return;
        _figures.Add(change);
        if (change.AfterS is not null && _losses.Last is { } loss) loss.Add(change);
        else _losses.Add([change]);
    }

    private Picture? FrameAt(long timeNs) =>
        _pictures.Last is { Image: FrameEntry frame } picture && frame.TimeNs == timeNs ? picture : null;

    private string About(bool hasServer) => PageJson.Message("/about", new
    {
        _log.Header.Title,
        _log.Header.Description,
        _log.Header.Source,
        _log.Header.Firmware,
        Started = _log.StartNs < EarliestDateNs ? "" : $"{DateTime.UnixEpoch.AddTicks(_log.StartNs / 100):u}",
        Facts = _figures.Facts(),
        _figures.SecondsInMode,
        Notes = Notes(),
        HiddenS = HiddenSpells.HiddenTimeS(OutcomeOfOnePair),
        HasServer = hasServer,
        IsPart,
        IsDecimated = _ticks.Stride > 1 || _pictures.Stride > 1,
    });

    private IEnumerable<string> Notes()
    {
        if (_log.Warning is { } warning) yield return $"{Path.GetFileName(_log.Name)}: {warning}";
        if (IsPart && _outcome is not null)
            yield return "This page shows a part of the log. The outcome and its figures are those of the whole chase.";
        (string What, long Stride)[] topics =
        [
            ("tick", _ticks.Stride), ("picture", _pictures.Stride), ("event", _events.Stride), ("loss", _losses.Stride),
        ];
        string[] decimated =
            [.. topics.Where(topic => topic.Stride > 1).Select(topic => $"one {topic.What} in {topic.Stride}")];
        if (decimated.Length > 0)
        {
            yield return $"This page shows {string.Join(", ", decimated)}. "
                + "To see a part in full, run biotrack report with --from and --to.";
        }
    }

    /// <summary>An image, with what the robot made of that very image.</summary>
    private sealed record Picture(ImageEntry Image)
    {
        public AnnotatedTick? Tick { get; set; }

        public MotionEntry? Motion { get; set; }
    }
}
