using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer.Analysis;

namespace BioTrack.HostLink.Viewer.Reports;

/// <summary>The figures at the head of a report.</summary>
internal sealed class ReportFigures
{
    private readonly BearingError _bearingError = new();
    private readonly double[] _secondsInMode = new double[Enum.GetValues<Mode>().Length];
    private TickEntry? _previous;
    private long _ticks, _lostTicks, _losses;

    /// <summary>Indexed by <see cref="Mode"/>. A tick's mode lasts until the next tick, if that arrived.</summary>
    public IReadOnlyList<double> SecondsInMode => _secondsInMode;

    public void Add(LogEntry entry)
    {
        _bearingError.Add(entry);
        if (entry is not TickEntry tick) return;
        if (_previous is { } previous)
        {
            _lostTicks += Math.Max(0, tick.Number - previous.Number - 1);
            int mode = previous.Values[Field.Mode];
            if (tick.Number == previous.Number + 1 && (uint)mode < _secondsInMode.Length)
                _secondsInMode[mode] += (double)(tick.TimeNs - previous.TimeNs) / LogEntry.NsPerS;
        }

        (_previous, _ticks) = (tick, _ticks + 1);
    }

    public void Add(TrackingChange change) => _losses += change.Found ? 0 : 1;

    public IEnumerable<Fact> Facts()
    {
        if (_ticks == 0) yield break;
        yield return new Fact("Losses", $"{_losses:N0}");
        if (_bearingError.RmsDeg is { } errorDeg) yield return new Fact("Bearing error, RMS", $"{errorDeg:F1}°");
        yield return new Fact("Ticks", $"{_ticks:N0}");
        if (_lostTicks > 0) yield return new Fact("Ticks lost", $"{_lostTicks:N0}");
    }
}
