using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Modes;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core.Link.Services;

/// <summary>Turns each tick of the robot's own into telemetry, an event if its state changed, and history.</summary>
internal sealed class Reporter(Outbox outbox, History history)
{
    private const int BeforeBoot = -1;

    private int _mode = BeforeBoot, _reason;

    public void Report(int[] values)
    {
        int mode = values[Field.Mode], reason = values[Field.StopReason];
        bool changed = mode != _mode || reason != _reason || (values[Field.Orders] & Orders.Armed) != 0;
        TelemetryRecord.Pack(values, outbox.Record);

        // Standing about must not push out the run that the user has come to fetch.
        bool stands = mode is (int)Mode.Idle or (int)Mode.Captured;
        if (!stands || (changed && _mode > (int)Mode.Idle)) history.Add(outbox.Record);
        if (changed) outbox.SendEvent(Change(values), values);
        outbox.SendRecord();
        _mode = mode;
        _reason = reason;
    }

    private EventKind Change(int[] values)
    {
        if (_mode == BeforeBoot) return EventKind.Booted;
        if (values[Field.ArmedBy] == (int)ArmedBy.Nobody) return EventKind.Stopped;
        if ((values[Field.Orders] & Orders.Armed) != 0) return EventKind.Armed;
        if (values[Field.StopReason] == _reason) return EventKind.ModeChanged;
        return values[Field.StopReason] == (int)StopReason.None ? EventKind.Resumed : EventKind.Paused;
    }
}
