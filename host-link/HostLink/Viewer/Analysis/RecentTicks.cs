using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Viewer.Analysis;

/// <summary>Finds the tick that looked at a snapshot's frame. The snapshot arrives seconds after it.</summary>
internal sealed class RecentTicks
{
    /// <summary>Half a minute, which a snapshot takes on a slow line.</summary>
    private const int Capacity = 300;

    private readonly Queue<AnnotatedTick> _ticks = new();

    public void Add(AnnotatedTick tick)
    {
        _ticks.Enqueue(tick);
        if (_ticks.Count > Capacity) _ticks.Dequeue();
    }

    /// <summary>Null if that tick never arrived, or if the snapshot's rows come from several frames.</summary>
    public AnnotatedTick? Of(SnapshotEntry snapshot) =>
        _ticks.LastOrDefault(tick => tick.Entry.Values[Field.TimeMs] == snapshot.RobotTimeMs);
}
