using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;

namespace BioTrack.Core.Behaviour;

/// <summary>Goes round a box until it has reached the far side.</summary>
internal sealed class Encircle(Beliefs beliefs, Pilot pilot, Cover cover)
{
    /// <summary>Wider than in passing, since it turns toward faces that it has not seen.</summary>
    private const float ClearanceShare = 1.25f;

    private const float FarSide = 2.6f;
    private const int LongestMs = 10000;

    /// <summary>1 to pass to the left of the box, -1 to the right.</summary>
    public int Side;

    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Cover _cover = cover;
    private float _direction, _swept;
    private int _elapsedMs;

    /// <param name="side">0 to take the nearer way round, once that shows.</param>
    public void Begin(int side)
    {
        Side = side;
        _direction = Direction();
        _swept = _elapsedMs = 0;
    }

    public Mode Step()
    {
        _cover.Follow();
        _pilot.Skirt(_cover.X, _cover.Y, Side, ClearanceShare);
        Odometry odometry = _beliefs.Odometry;
        if (Side == 0 && Scalar.Length(_cover.X - odometry.X, _cover.Y - odometry.Y) < 0.6f) Side = _pilot.Detour.Side;

        float direction = Direction();
        _swept -= Side * Angle.Wrap(direction - _direction);
        _direction = direction;
        _elapsedMs += odometry.ElapsedMs;
        return _swept < FarSide && _elapsedMs < LongestMs ? Mode.Encircle : Mode.Search;
    }

    private float Direction() => Angle.Of(_cover.X - _beliefs.Odometry.X, _cover.Y - _beliefs.Odometry.Y);
}
