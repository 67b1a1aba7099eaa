using System.Diagnostics;

namespace BioTrack.MotionCapture.Live;

/// <summary>Seconds since live tracking began. It never jumps, even when the computer's time is set.</summary>
internal sealed class LiveClock
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly double startUnixS = (DateTimeOffset.UtcNow - DateTimeOffset.UnixEpoch).TotalSeconds;

    public double NowS => At(Stopwatch.GetTimestamp());

    public double At(long stopwatchTimestamp) => Stopwatch.GetElapsedTime(start, stopwatchTimestamp).TotalSeconds;

    public double ToUnix(double timeS) => startUnixS + timeS;

    /// <summary>The wait until a time, in whole milliseconds and never short of it.</summary>
    public int MillisecondsUntil(double timeS) => (int)Math.Ceiling(Math.Max(0, timeS - NowS) * 1000);
}
