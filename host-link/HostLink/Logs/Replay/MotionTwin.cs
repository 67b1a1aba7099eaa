using BioTrack.HostLink.Logs.Recording;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>The earlier name of <see cref="LockstepLog"/>.</summary>
internal sealed class MotionTwin(LogWriter log)
{
    private readonly LockstepLog _log = new(log);

    public void Write(LogEntry entry) => _log.Write(entry);
}
