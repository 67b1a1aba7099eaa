using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Navigation;

namespace BioTrack.Core.Modes;

/// <summary>Goes round a box until it has reached the far side.</summary>
internal sealed class Encircle(StateEstimator estimator, HeadingController controller, OccluderSelector occluders)
{
    /// <summary>The angle to sweep round the box: a little over half a turn.</summary>
    private const float FarSide = 3.5f;

    private const int LongestMs = 10000;

    /// <summary>1 while it passes to the left of the box, -1 to the right.</summary>
    public int Side;

    private readonly Odometry _odometry = estimator.Odometry;
    private readonly HeadingController _controller = controller;
    private readonly OccluderSelector _occluders = occluders;
    private float _direction, _swept;
    private int _elapsedMs;

    /// <param name="side">0 to take the end that needs the least turn.</param>
    public void Begin(int side)
    {
        Side = side;
        _swept = _elapsedMs = 0;
    }

    public Mode Step()
    {
        Obstacle? box = _occluders.Box;
        if (box == null || !box.InUse) return Mode.Search;
        Odometry odometry = _odometry;
        float direction = Angle.Of(box.X - odometry.X, box.Y - odometry.Y);
        if (Side == 0) Side = Angle.Wrap(direction - odometry.Heading) < 0 ? 1 : -1;
        _controller.Skirt(box, Side);

        if (_elapsedMs != 0) _swept -= Side * Angle.Wrap(direction - _direction);
        _direction = direction;
        _elapsedMs += odometry.ElapsedMs;
        box.Visited = true;
        return _swept < FarSide && _elapsedMs < LongestMs ? Mode.Encircle : Mode.Search;
    }
}
