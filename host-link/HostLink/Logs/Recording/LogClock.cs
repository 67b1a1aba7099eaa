namespace BioTrack.HostLink.Logs.Recording;

/// <summary>
/// Gives a robot's ticks Unix times that never go back. They are spaced by the robot's own clock, which the line's
/// delays and changes to the host's clock do not touch.
/// </summary>
internal sealed class LogClock(DateTimeOffset start)
{
    private int? _robotMs;

    /// <summary>The time last given out.</summary>
    public long NowNs { get; private set; } = start.ToUnixTimeMilliseconds() * LogEntry.NsPerMs;

    /// <param name="arrived">Counts only for the first reading since the robot's clock started.</param>
    /// <returns>False if the robot's clock has started again.</returns>
    public bool Advance(int robotMs, DateTimeOffset arrived)
    {
        int? elapsedMs = unchecked(robotMs - _robotMs);
        _robotMs = robotMs;
        NowNs = elapsedMs >= 0
            ? NowNs + (elapsedMs.Value * LogEntry.NsPerMs)
            : Math.Max(NowNs + LogEntry.NsPerMs, arrived.ToUnixTimeMilliseconds() * LogEntry.NsPerMs);
        return elapsedMs >= 0;
    }

    /// <summary>The robot has rebooted, so its next reading says nothing of the time since the last.</summary>
    public void Restart() => _robotMs = null;
}
