using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;

namespace BioTrack.HostLink.Viewer.Analysis;

/// <summary>What only the ticks before it can say of a tick. A page may not have those.</summary>
/// <param name="Path">Ticks with the same number have their places in the same odometry frame.</param>
/// <param name="HasEstimate">Whether the target's estimate is current, and not left over from an earlier run.</param>
/// <param name="TurnedDeg">How far the robot has turned to the left since the tick's frame was taken.</param>
/// <param name="LostTicks">How many ticks so far never arrived.</param>
internal sealed record TickAnnotation(
    int Path, bool HasEstimate, double TurnedDeg, long LostTicks, long ReceivedTicks);

internal sealed record AnnotatedTick(TickEntry Entry, TickAnnotation Annotation);

/// <summary>Annotates the ticks of one robot, taken in order.</summary>
internal sealed class TickAnnotator
{
    /// <summary>Longer than any tick. In such a gap a simulator may have had the robot.</summary>
    private const long GapMs = 1000;

    /// <summary>A disarmed robot never drops its estimate, so it counts only this long after a measurement.</summary>
    private const long EstimateLifeMs = 1000;

    /// <summary>Above the highest speed that can be set. The margin is for ticks close together.</summary>
    private const double ImpossibleSpeedMps = 3, JumpMarginM = 0.05;

    private TickEntry? _previous;
    private long? _measuredAtMs;
    private int _path;
    private long _lostTicks, _receivedTicks;

    public AnnotatedTick Annotate(TickEntry tick)
    {
        double turnedDeg = 0;
        if (_previous is { } previous)
        {
            _lostTicks += Math.Max(0, tick.Number - previous.Number - 1);
            if (StartsNewPath(previous, tick)) (_path, _measuredAtMs) = (_path + 1, null);
            else turnedDeg = TurnSinceFrameDeg(previous, tick);
        }

        _previous = tick;
        long nowMs = tick.Values[Field.TimeMs];
        if (tick.Values[Field.Zone] != 0) _measuredAtMs = nowMs;
        bool isCurrent = IsArmed(tick) || nowMs - _measuredAtMs <= EstimateLifeMs;
        bool hasEstimate = tick.Values[Field.HasTarget] != 0 && isCurrent;
        return new AnnotatedTick(
            tick, new TickAnnotation(_path, hasEstimate, Math.Round(turnedDeg, 1), _lostTicks, ++_receivedTicks));
    }

    private static bool StartsNewPath(TickEntry previous, TickEntry tick)
    {
        long elapsedMs = ElapsedMs(previous, tick);
        bool wasArmedAnew = (tick.Values[Field.Orders] & Orders.Armed) != 0 || (IsArmed(tick) && !IsArmed(previous));
        bool restarted = elapsedMs < 0 || (HasJustBooted(tick) && !HasJustBooted(previous));
        bool wasUnwatched = elapsedMs > GapMs && !IsArmed(previous);
        double movedM = double.Hypot(Change(Field.X, previous, tick), Change(Field.Y, previous, tick));
        bool jumped = movedM > (ImpossibleSpeedMps * elapsedMs / 1000) + JumpMarginM;
        return wasArmedAnew || restarted || wasUnwatched || jumped;
    }

    private static double TurnSinceFrameDeg(TickEntry previous, TickEntry tick)
    {
        long elapsedMs = ElapsedMs(previous, tick);
        double turnDeg = Math.IEEERemainder(Change(Field.Heading, previous, tick), 360);
        return elapsedMs == 0 ? 0 : turnDeg * tick.Values[Field.FrameAgeMs] / elapsedMs;
    }

    private static long ElapsedMs(TickEntry previous, TickEntry tick) =>
        unchecked(tick.Values[Field.TimeMs] - previous.Values[Field.TimeMs]);

    private static double Change(int field, TickEntry previous, TickEntry tick) =>
        TickJson.InUnits(field, tick.Values[field] - previous.Values[field]);

    private static bool IsArmed(TickEntry tick) => (ArmedBy)tick.Values[Field.ArmedBy] != ArmedBy.Nobody;

    private static bool HasJustBooted(TickEntry tick) => (StopReason)tick.Values[Field.StopReason] == StopReason.Boot;
}
