using BioTrack.HostLink.Client;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>How a run in lockstep is getting on, in lines of text for where no progress bar can show.</summary>
internal sealed class HilProgress(TextWriter notes, bool hasBar, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private long _firstTickAt, _lastTickAt, _reportedAt;
    private int _ticks;

    /// <summary>Counted from the end of the first tick, which includes the search for a baud rate.</summary>
    private double SecondsPerTick => clock.GetElapsedTime(_firstTickAt, _lastTickAt).TotalSeconds / (_ticks - 1);

    /// <param name="fractionDone">Of the longest that the run can be; 0 if that is unknown.</param>
    public void Tick(double fractionDone)
    {
        _lastTickAt = clock.GetTimestamp();
        if (_ticks++ == 0) _firstTickAt = _reportedAt = _lastTickAt;
        if (hasBar || clock.GetElapsedTime(_reportedAt, _lastTickAt) < Interval) return;
        _reportedAt = _lastTickAt;
        string left = fractionDone > 0
            ? $", {fractionDone:0%} done, at most {SecondsPerTick * _ticks * ((1 / fractionDone) - 1):F0} s left"
            : "";
        notes.WriteLine($"{_ticks} ticks at {SecondsPerTick:F2} s each{left}.");
    }

    /// <summary>Tells how the line did.</summary>
    public void Finish(RobotClient robot)
    {
        if (robot.Baud is { } baud && _ticks > 1)
            notes.WriteLine($"Link: {SecondsPerTick:F3} s a tick at {baud:N0} baud.");
        if (robot.Repeats > 0)
            notes.WriteLine($"Link: {robot.Repeats} requests were sent again, {robot.SkippedBytes} bytes skipped.");
    }
}
