using System.Threading.Channels;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Logs.Recording;

/// <summary>
/// Turns what comes over a link into log entries. It never waits for the robot: whatever has to be asked for is asked
/// for on the side, so that a dead line cannot keep what has come already from the disk.
/// </summary>
/// <param name="log">Null when the entries are only watched.</param>
internal sealed class Recorder(RobotClient robot, LogWriter? log)
{
    private const int FlushEveryMs = 400;

    private readonly Channel<LogEntry> _queued = Channel.CreateUnbounded<LogEntry>();
    private readonly LogClock _clock = new(DateTimeOffset.UtcNow);
    private readonly byte[]? _firstAdvisors = TryRequest(robot.ExportAdvisors);
    private int[] _settings = robot.ReadSettings();
    private Task<int[]?>? _settingsRequest;
    private Task<byte[]?>? _advisorsRequest;
    private bool _settingsStale, _advisorsStale;
    private long _number;

    /// <summary>Raised on the recording's thread.</summary>
    public event Action<LogEntry>? Recorded;

    /// <summary>Raised when the link is lost or comes back, and when the robot restarts.</summary>
    public event Action<LinkNotice>? Noticed;

    public long Ticks { get; private set; }

    public long LostTicks { get; private set; }

    /// <summary>Adds a snapshot or a remark at the time of the newest tick. Any thread may call it.</summary>
    public void Add(LogEntry entry) => _queued.Writer.TryWrite(entry);

    /// <summary>Records until it is cancelled, which is no error, and then takes what has come by then.</summary>
    public void Run(CancellationToken cancel)
    {
        Write(SettingsEntry.Of(_settings));
        _advisorsStale = _firstAdvisors is null;
        if (_firstAdvisors is not null) Write(new AdvisorsEntry(_firstAdvisors));
        for (long flushAtMs = 0; ; AwaitUpdate(cancel))
        {
            bool ends = cancel.IsCancellationRequested || robot.Updates.Completion.IsCompleted;
            TakeReplies();
            while (robot.Updates.TryRead(out LinkUpdate? update)) Take(update);
            while (_queued.Reader.TryRead(out LogEntry? entry)) Write(entry);
            if (ends) return;
            if (Environment.TickCount64 < flushAtMs) continue;
            log?.Flush();
            flushAtMs = Environment.TickCount64 + FlushEveryMs;
        }
    }

    private static T? TryRequest<T>(Func<T> request)
        where T : class
    {
        try
        {
            return request();
        }
        catch (LinkException)
        {
            return null;
        }
    }

    private static Task<T?> RequestInBackground<T>(Func<T> request)
        where T : class => Task.Factory.StartNew(() => TryRequest(request), TaskCreationOptions.LongRunning);

    private void AwaitUpdate(CancellationToken cancel)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeout.CancelAfter(Core.Robot.TickMs);
        Task arrival = robot.Updates.WaitToReadAsync(timeout.Token).AsTask();
        arrival.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    private void Take(LinkUpdate update)
    {
        switch (update)
        {
            case TelemetryUpdate tick:
                Take(tick);
                break;
            case SettingUpdate setting:
                _settings[setting.Setting] = setting.Value;
                Write(SettingsEntry.Of(_settings));
                break;
            case AdvisorsUpdate:
                (_advisorsStale, _advisorsRequest) = (true, null);
                break;
            case RobotEvent happened:
                if (happened.Kind == EventKind.Booted) _clock.Restart();
                Advance(happened.TimeMs, happened);
                Write(new EventEntry(happened.Message));
                break;
            case LinkNotice notice:
                _settingsStale |= notice.Change == LinkChange.Restarted;
                _advisorsStale |= notice.Change == LinkChange.Restarted;
                Write(new EventEntry(notice.Message));
                Noticed?.Invoke(notice);
                break;
        }
    }

    private void Take(TelemetryUpdate tick)
    {
        Advance(tick.Values[Field.TimeMs], tick);
        (Ticks, LostTicks, _number) = (Ticks + 1, LostTicks + tick.Missed, _number + tick.Missed);
        var entry = new TickEntry(_number++, tick.Values);
        Write(tick.FieldCount < Field.Count ? entry.WithOnly(field => field < tick.FieldCount) : entry);

        // A replay needs what the robot knew when it was armed. A chase adds to that; only one at rest tells.
        bool atRest = (ArmedBy)tick.Values[Field.ArmedBy] == ArmedBy.Nobody;
        if (!atRest) (_advisorsStale, _advisorsRequest) = (true, null);
        else if (_advisorsStale) _advisorsRequest ??= RequestInBackground(robot.ExportAdvisors);
        if (_settingsStale) _settingsRequest ??= RequestInBackground(robot.ReadSettings);
    }

    private void Advance(int robotMs, LinkUpdate update)
    {
        if (!_clock.Advance(robotMs, update.At)) _number = 0;
    }

    private void TakeReplies()
    {
        if (_settingsRequest is { IsCompleted: true, Result: var settings })
        {
            (_settingsRequest, _settingsStale) = (null, settings is null);
            if (settings is not null) Write(SettingsEntry.Of(_settings = settings));
        }

        if (_advisorsRequest is { IsCompleted: true, Result: var advisors })
        {
            (_advisorsRequest, _advisorsStale) = (null, advisors is null);
            if (advisors is not null) Write(new AdvisorsEntry(advisors));
        }
    }

    private void Write(LogEntry entry)
    {
        entry = entry with { TimeNs = _clock.NowNs };
        log?.Write(entry);
        Recorded?.Invoke(entry);
    }
}
