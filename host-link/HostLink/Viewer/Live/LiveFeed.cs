using System.Diagnostics;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Turns what is being recorded into messages for the open pages.</summary>
internal sealed class LiveFeed(WebSocketBroadcaster pages)
{
    private readonly TickAnnotator _annotator = new();
    private readonly RecentTicks _recentTicks = new();
    private readonly TrackingChangeDetector _tracking = new();
    private long? _startNs;
    private long _lastTickTimestamp;

    /// <summary>
    /// Ends the old messages that a page is sent as it joins. Without the age of the last tick among them, the page
    /// would take a robot that fell silent long ago for live.
    /// </summary>
    public string CaughtUp()
    {
        long timestamp = Volatile.Read(ref _lastTickTimestamp);
        double? ageS = timestamp == 0 ? null : Stopwatch.GetElapsedTime(timestamp).TotalSeconds;
        return PageJson.Message("/caught_up", new { ReportAgeS = ageS });
    }

    public void Add(LogEntry entry)
    {
        _startNs ??= entry.TimeNs;
        switch (entry)
        {
            case TickEntry tick:
                AddTick(tick);
                break;
            case SnapshotEntry snapshot:
                pages.SendRetained(
                    Topic.Of(entry).Name, PageJson.Message(snapshot, _recentTicks.Of(snapshot), SecondsTo));
                break;
            case SettingsEntry:
                pages.SendRetained(Topic.Of(entry).Name, PageJson.Message(entry, SecondsTo(entry)));
                break;
            case EventEntry:
                pages.SendBuffered(PageJson.Message(entry, SecondsTo(entry)));
                break;
        }
    }

    private void AddTick(TickEntry entry)
    {
        AnnotatedTick tick = _annotator.Annotate(entry);
        _recentTicks.Add(tick);
        pages.SendBuffered(PageJson.Message(tick, SecondsTo(entry)));
        Volatile.Write(ref _lastTickTimestamp, Stopwatch.GetTimestamp());
        if (_tracking.Add((Mode)entry.Values[Field.Mode], SecondsTo(entry)) is { } change)
            pages.SendBuffered(PageJson.Message(change));
    }

    private double SecondsTo(LogEntry entry) => (double)(entry.TimeNs - (_startNs ?? entry.TimeNs)) / LogEntry.NsPerS;
}
