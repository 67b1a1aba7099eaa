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
    private int _elapsedMs;

    public void Begin()
    {
        Odometry at = _beliefs.Odometry;
        _elapsedMs = 0;
        _beliefs.Obstacles.Place(at.X + (BumperM * at.Cos), at.Y + (BumperM * at.Sin), HalfDepthM, HalfWidthM);
    }

    public Mode Step()
    {
        _pilot.SpeedMps = -ReverseMps;
        _elapsedMs += _beliefs.Odometry.ElapsedMs;
        return _elapsedMs <= ReverseMs ? Mode.BackOff : Mode.Search;
    }
}
