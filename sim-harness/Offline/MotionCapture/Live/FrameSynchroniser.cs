using BioTrack.Media;

namespace BioTrack.MotionCapture.Live;

/// <summary>The pictures that count as one instant, with null for each camera that has none.</summary>
/// <param name="TimeS">The mean of their times.</param>
/// <param name="OldestS">The time of the first of them, from which the delay counts.</param>
internal sealed record FrameSet(RgbImage?[] Images, double TimeS, double OldestS);

/// <summary>
/// Gathers the pictures of cameras that run freely into sets. A set is complete when every camera has delivered, or
/// when a part of a frame period has passed, so a silent camera never holds up the others.
/// </summary>
internal sealed class FrameSynchroniser
{
    // Of the shortest frame period. Three cameras always fall within two thirds of it, whatever their phases.
    private const double WindowFraction = 0.7;

    // A camera that has been silent for so many of its periods is no longer waited for.
    private const double SilentPeriods = 3;

    // The mean period follows each interval at this rate. A longer interval than the greatest is a dropout.
    private const double PeriodRate = 0.05, MaxPeriodS = 1;

    // With no picture at all for this long, a set without any lets the tracks age and end.
    private const double IdleS = 0.5;

    // Enough to ride out a pause of the computer; any more would be delay.
    private const int MaxWaiting = 3;

    private readonly CameraQueue[] cameras;
    private double lastSetS;

    /// <param name="isPlayed">For each camera, whether it is a file. That is always waited for, and loses
    /// nothing.</param>
    /// <param name="framesPerSecond">The rate to expect, until the pictures show another.</param>
    public FrameSynchroniser(IEnumerable<bool> isPlayed, double framesPerSecond) =>
        cameras = [.. isPlayed.Select(played => new CameraQueue(played) { PeriodS = 1 / framesPerSecond })];

    /// <summary>How many of a camera's pictures were discarded because tracking fell behind.</summary>
    public long Discarded(int camera) => cameras[camera].Discarded;

    /// <param name="image">Null from a file that has no picture for this frame.</param>
    public void Add(int camera, RgbImage? image, double timeS)
    {
        CameraQueue queue = cameras[camera];
        lock (cameras)
        {
            while (queue is { IsPlayed: true, Waiting.Count: MaxWaiting, HasEnded: false }) Monitor.Wait(cameras);
            if (queue.HasEnded) return;
            if (queue.Waiting.Count == MaxWaiting && queue.Waiting.TryDequeue(out _)) queue.Discarded++;
            if (timeS - queue.LastS < MaxPeriodS) queue.PeriodS += PeriodRate * (timeS - queue.LastS - queue.PeriodS);
            queue.LastS = timeS;
            queue.Waiting.Enqueue(new Arrival(image, timeS));
            Monitor.PulseAll(cameras);
        }
    }

    /// <summary>No more pictures will come from this camera.</summary>
    public void End(int camera)
    {
        lock (cameras)
        {
            cameras[camera].HasEnded = true;
            Monitor.PulseAll(cameras);
        }
    }

    /// <summary>Waits for the next set. Null once every camera has ended.</summary>
    public FrameSet? Take(LiveClock clock)
    {
        lock (cameras)
        {
            while (!Array.TrueForAll(cameras, camera => camera is { HasEnded: true, Waiting.Count: 0 }))
            {
                if (TryTake(clock.NowS, out double retryS) is FrameSet set) return set;
                Monitor.Wait(cameras, clock.MillisecondsUntil(retryS));
            }

            return null;
        }
    }

    /// <summary>The next set, if it is complete by now.</summary>
    /// <param name="retryS">If not, when it may be complete without a further picture.</param>
    public FrameSet? TryTake(double nowS, out double retryS)
    {
        lock (cameras)
        {
            retryS = nowS + IdleS;
            if (cameras.Min(camera => camera.OldestS) is not double oldestS) return TryTakeIdle(nowS);
            var active = cameras.Where(camera => camera.OldestS is not null || !camera.IsSilentAt(oldestS));
            double endS = oldestS + WindowFraction * active.Min(camera => camera.PeriodS);
            CameraQueue[] missing = Array.FindAll(cameras, camera => camera is { HasEnded: false, Waiting.Count: 0 });
            if (missing.Any(camera => camera.IsPlayed && camera.LastS + camera.PeriodS <= endS)) return null;
            retryS = endS;
            if (nowS < endS && missing.Any(camera => !camera.IsPlayed && !camera.IsSilentAt(oldestS))) return null;

            Arrival?[] taken = [.. cameras.Select(camera => camera.OldestS <= endS ? camera.Waiting.Dequeue() : null)];
            lastSetS = taken.Average(picture => picture?.TimeS)!.Value;
            Monitor.PulseAll(cameras);
            return new FrameSet([.. taken.Select(picture => picture?.Image)], lastSetS, oldestS);
        }
    }

    private FrameSet? TryTakeIdle(double nowS)
    {
        if (nowS < lastSetS + IdleS || cameras.Any(camera => camera is { IsPlayed: true, HasEnded: false }))
            return null;
        lastSetS = nowS;
        return new FrameSet(new RgbImage?[cameras.Length], nowS, nowS);
    }

    private sealed record Arrival(RgbImage? Image, double TimeS);

    private sealed record CameraQueue(bool IsPlayed)
    {
        public Queue<Arrival> Waiting { get; } = [];
        public double PeriodS { get; set; }
        public double LastS { get; set; } = double.NegativeInfinity;
        public bool HasEnded { get; set; }
        public long Discarded { get; set; }

        public double? OldestS => Waiting.Count > 0 ? Waiting.Peek().TimeS : null;

        public bool IsSilentAt(double timeS) => timeS - LastS > SilentPeriods * PeriodS;
    }
}
