using BioTrack.Core.Common;

namespace BioTrack.HostLink.Viewer.Analysis;

/// <summary>The robot has found the target, or lost it.</summary>
/// <param name="AfterS">For a find that ends a loss, how long the loss lasted.</param>
internal sealed record TrackingChange(double TimeS, bool Found, double? AfterS = null);

/// <summary>Tells from a robot's modes, taken in order, when it finds the target and when it loses it.</summary>
internal sealed class TrackingChangeDetector
{
    private bool _isTracking;
    private double? _lostAtS;

    public TrackingChange? Add(Mode mode, double timeS)
    {
        switch (mode)
        {
            case Mode.Idle or Mode.Manual:
                (_isTracking, _lostAtS) = (false, null);
                return null;
            case Mode.Pursue or Mode.Captured when !_isTracking:
                _isTracking = true;
                return new TrackingChange(timeS, Found: true, timeS - _lostAtS);
            case Mode.Search or Mode.Recover or Mode.Encircle when _isTracking:
                (_isTracking, _lostAtS) = (false, timeS);
                return new TrackingChange(timeS, Found: false);
            default:
                // Backing off an obstacle says nothing of the target.
                return null;
        }
    }
}
