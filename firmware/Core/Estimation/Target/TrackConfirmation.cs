using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Tells whether the tracked thing moves. Each time that it has clearly left a marked place, that counts as a move and
/// the mark goes up to it.
/// </summary>
internal sealed class TrackConfirmation(RobotSettings settings)
{
    private const int MovesToConfirm = 2;

    /// <summary>A move across the line of sight is at least this long, and this angle.</summary>
    private const float LeastMoveM = 0.04f, LeastMoveAngle = 0.016f;

    /// <summary>A move along it is this many sigmas of the new range and of the mark's.</summary>
    private const float RangeSigmas = 1.3f, MarkSigmas = 0.5f;

    /// <summary>
    /// Odometry's errors add up to a move too, but more slowly than this fraction of the usual speed.
    /// </summary>
    private const float LeastSpeedFraction = 0.3f;

    /// <summary>The time to react to a move, and the margin on the time that the hardest move to see takes.</summary>
    private const float ReactionMs = 200, Margin = 1.1f;

    /// <summary>The margin is wider while the filter gives it this fraction of the usual speed.</summary>
    private const float MovingFraction = 0.45f, MarginIfMoving = 2.4f;

    private readonly int[] _settings = settings.Values;
    private float _markX, _markY, _markSigmaM, _markDirection, _rangeSlackM, _overdueMs;
    private int _stillMs, _sinceMarkMs, _moves;

    public bool IsConfirmed => _moves >= MovesToConfirm;

    /// <summary>How long it has kept still beyond the time in which a move straight away would have shown.</summary>
    public float OverdueMs => _overdueMs;

    private float UsualMps => _settings[Setting.TargetSpeedMmps] * 0.001f;

    public void Reset() => _moves = _stillMs = 0;

    /// <param name="elapsedMs">Since the sighting before.</param>
    /// <param name="isNew">Whether the sighting begins a track.</param>
    /// <param name="speedMps">What the filter makes of its speed.</param>
    public void Update(Sighting sighting, int elapsedMs, bool isNew, float speedMps)
    {
        _rangeSlackM = LeastMoveM + (RangeSigmas * sighting.RangeSigmaM);
        _stillMs += elapsedMs;
        _sinceMarkMs += elapsedMs;
        bool moved = !isNew && HasLeftMark(sighting);
        if (isNew) Reset();
        if (moved) CountMove(sighting);
        float margin = speedMps > MovingFraction * UsualMps ? MarginIfMoving : Margin;
        _overdueMs = _stillMs - ReactionMs - (margin * 1000 * _rangeSlackM / UsualMps);
        if (!isNew && !moved) return;

        _sinceMarkMs = 0;
        _markX = sighting.X;
        _markY = sighting.Y;
        _markSigmaM = sighting.RangeSigmaM;
        _markDirection = sighting.Direction;
    }

    private bool HasLeftMark(Sighting sighting)
    {
        // An error in the mark's range shows as a step aside once the robot sees it from another direction.
        float parallaxM = 2 * _markSigmaM * Scalar.Abs(Angle.Wrap(sighting.Direction - _markDirection));
        return sighting.AsideM(_markX, _markY) > LeastMoveM + (LeastMoveAngle * sighting.RangeM) + parallaxM
            || sighting.AlongM(_markX, _markY) > _rangeSlackM + (MarkSigmas * _markSigmaM);
    }

    private void CountMove(Sighting sighting)
    {
        float movedM = Scalar.Length(sighting.X - _markX, sighting.Y - _markY);
        if (movedM > LeastSpeedFraction * UsualMps * _sinceMarkMs * 0.001f)
        {
            if (_moves < 2 * MovesToConfirm) _moves++;
            _stillMs = 0;
        }
        else
        {
            _moves /= 2;
            _stillMs /= 2;
        }
    }
}
