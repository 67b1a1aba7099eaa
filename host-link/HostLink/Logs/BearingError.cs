using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs;

/// <summary>How far the estimated bearing was from the true one, over the ticks that have both.</summary>
internal sealed class BearingError
{
    /// <summary>Half a tick: motion capture cameras do not keep time with the robot.</summary>
    private const long NearNs = Core.Robot.TickMs * LogEntry.NsPerMs / 2;

    private TruthEntry? _truth;
    private TickEntry? _waiting;
    private double _sumOfSquares;
    private long _ticks;

    public double? RmsDeg => _ticks == 0 ? null : Math.Round(Math.Sqrt(_sumOfSquares / _ticks), 2);

    /// <summary>Takes entries in order of time. Each tick is scored against the truth that is nearest to it.</summary>
    public void Add(LogEntry entry)
    {
        if (entry is TickEntry tick)
        {
            Score(_truth);
            _waiting = tick.Values[Field.HasTarget] == 0 ? null : tick;
            if (_truth?.TimeNs == tick.TimeNs) Score(_truth);
        }
        else if (entry is TruthEntry truth)
        {
            long? sinceLastNs = _waiting?.TimeNs - _truth?.TimeNs, untilNextNs = truth.TimeNs - _waiting?.TimeNs;
            Score(_truth is not null && sinceLastNs < untilNextNs ? _truth : truth);
            _truth = truth;
        }
    }

    private void Score(TruthEntry? truth)
    {
        if (_waiting is { } tick && truth is not null && Math.Abs(truth.TimeNs - tick.TimeNs) <= NearNs)
        {
            double errorDeg =
                Math.IEEERemainder(TickJson.InUnits(Field.Bearing, tick.Values[Field.Bearing]) - truth.BearingDeg, 360);
            (_sumOfSquares, _ticks) = (_sumOfSquares + (errorDeg * errorDeg), _ticks + 1);
        }

        _waiting = null;
    }
}
