using BioTrack.Core.Common;
using BioTrack.Core.Estimation;

namespace BioTrack.Core.Behaviour;

/// <summary>Reverses from what stalled the wheels, and puts it on the map, since the camera did not.</summary>
internal sealed class BackOff(Beliefs beliefs, Pilot pilot)
{
    public const int AfterStalledMs = 200;

    private const int ReverseMs = 500;
    private const float ReverseMps = 0.3f, BumperM = 0.12f, HalfDepthM = 0.05f, HalfWidthM = 0.15f;

    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private int _elapsedMs, _way;

    /// <param name="forward">Whether reversing is what stalled the wheels, so that the way out is ahead.</param>
    public void Begin(bool forward)
    {
        Odometry at = _beliefs.Odometry;
        _elapsedMs = 0;
        _way = forward ? 1 : -1;
        float x = at.X - (_way * BumperM * at.Cos), y = at.Y - (_way * BumperM * at.Sin);
        _beliefs.Obstacles.Place(x, y, HalfDepthM, HalfWidthM);
    }

    public Mode Step()
    {
        _pilot.SpeedMps = _way * ReverseMps;
        _elapsedMs += _beliefs.Odometry.ElapsedMs;
        return _elapsedMs <= ReverseMs ? Mode.BackOff : Mode.Search;
    }
}
