using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs.Replay;

namespace BioTrack.HostLink.Logs.Recording;

/// <summary>
/// Logs a robot that the host steps, in the simulator or over a link. A step returns telemetry alone, so this adds the
/// events that a free-running robot would have sent, and ESTMD's response to each frame.
/// </summary>
internal sealed class LockstepLog(LogWriter log)
{
    private readonly Replayer _replayer = new([]);
    private Mode _mode = Mode.Idle;
    private StopReason _reason = StopReason.Boot;

    public void Write(LogEntry entry)
    {
        bool replayed = _replayer.Add(entry);
        if (entry is TickEntry tick)
        {
            foreach (EventEntry happened in Events(tick.Values)) log.Write(happened with { TimeNs = tick.TimeNs });
            if (replayed && SawTheSame(tick)) log.Write(MotionEntry.Of(_replayer.Robot) with { TimeNs = tick.TimeNs });
        }

        log.Write(entry);
    }

    /// <summary>Other firmware may respond otherwise, and then the host's response would be a false picture.</summary>
    private bool SawTheSame(TickEntry tick) => tick.Values[Field.HasFrame] != 0
        && _replayer.Differences(tick).All(field => TickJson.Fields[field].Kind != FieldKind.Measurement);

    private List<EventEntry> Events(int[] values)
    {
        (var mode, var armedBy, var reason) =
            ((Mode)values[Field.Mode], (ArmedBy)values[Field.ArmedBy], (StopReason)values[Field.StopReason]);
        List<EventEntry> events = [];
        void Add(EventKind kind) =>
            events.Add(new EventEntry(new RobotEvent(values[Field.TimeMs], kind, mode, armedBy, reason).Message));

        if ((values[Field.Orders] & Orders.Armed) != 0)
        {
            Add(EventKind.Armed);
            (_mode, _reason) = (Mode.Idle, StopReason.None);
        }

        if (armedBy == ArmedBy.Nobody)
        {
            if (reason != _reason) Add(EventKind.Stopped);
        }
        else
        {
            if (reason != _reason) Add(reason == StopReason.None ? EventKind.Resumed : EventKind.Paused);
            if (mode != _mode) Add(EventKind.ModeChanged);
        }

        (_mode, _reason) = (mode, reason);
        return events;
    }
}
