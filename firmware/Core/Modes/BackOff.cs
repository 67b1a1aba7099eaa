using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Navigation;

namespace BioTrack.Core.Modes;

/// <summary>Reverses from what stalled the wheels, and puts it on the map, since the camera did not.</summary>
internal sealed class BackOff(StateEstimator estimator, HeadingController controller)
{
    public const int AfterStalledMs = 200;

    private const int ReverseMs = 500;
    private const float ReverseMps = 0.3f, BumperM = 0.12f, HalfDepthM = 0.05f, HalfWidthM = 0.15f;

    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;
    private int _elapsedMs, _way;

    /// <param name="forward">Whether reversing is what stalled the wheels, so that the way out is ahead.</param>
    public void Begin(bool forward)
    {
        Odometry at = _estimator.Odometry;
        _elapsedMs = 0;
        _way = forward ? 1 : -1;
        float x = at.X - (_way * BumperM * at.Cos), y = at.Y - (_way * BumperM * at.Sin);
        _estimator.Obstacles.Place(x, y, HalfDepthM, HalfWidthM);
    }

    public Mode Step()
    {
        _controller.SpeedMps = _way * ReverseMps;
        _elapsedMs += _estimator.Odometry.ElapsedMs;
        return _elapsedMs <= ReverseMs ? Mode.BackOff : Mode.Search;
    }
}
