using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World;

/// <param name="IntervalMs">From the delivery of the frame before to the delivery of this one.</param>
/// <param name="AgeMs">From its exposure to its delivery. The camera takes one picture at a time, so it is never
/// longer than the interval.</param>
/// <param name="AgeErrorMs">By how much the robot misjudges that age.</param>
internal readonly record struct FrameTiming(int IntervalMs, int AgeMs, int AgeErrorMs);

/// <summary>When a camera's frames come: at its rate, early or late by its jitter.</summary>
internal sealed class CameraClock(CameraSpec camera, int seed)
{
    private const int ShortestIntervalMs = 20;

    private readonly TimingSpec _spec = camera.Timing;
    private readonly SeededRandom _random = new(seed, "frame clock");

    public FrameTiming Next()
    {
        int intervalMs = Math.Max(ShortestIntervalMs, (int)MathF.Round(1000 / _spec.Fps) + Within(_spec.JitterMs));
        int ageMs = Math.Clamp(_spec.FrameAgeMs + Within(_spec.JitterMs), 0, intervalMs);
        return new FrameTiming(intervalMs, ageMs, Math.Max(-ageMs, Within(_spec.FrameAgeErrorMs)));
    }

    private int Within(int mostMs) => _random.Below((2 * mostMs) + 1) - mostMs;
}
