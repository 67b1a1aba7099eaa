using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>
/// Passes entries on to a log, and adds ESTMD's response to each frame. A robot at the far end of a link does not send
/// that, so a twin works it out from the same sensor inputs. Where the twin saw something else, nothing is added.
/// </summary>
internal sealed class MotionTwin(LogWriter log)
{
    private readonly Replayer _twin = new([]);

    public void Write(LogEntry entry)
    {
        if (_twin.Add(entry) && entry is TickEntry tick && tick.Values[Field.HasFrame] != 0
            && _twin.Differences(tick).All(field => TickJson.Fields[field].Kind != FieldKind.Measurement))
            log.Write(MotionEntry.Of(_twin.Robot) with { TimeNs = tick.TimeNs });
        log.Write(entry);
    }
}
