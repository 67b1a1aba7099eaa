using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Settings;
using BioTrack.Core.Vision;

namespace BioTrack.Core.Behaviour;

/// <summary>
/// Tells the target from a look-alike by whether it moves. Wheel slip makes still things seem to drift, so the robot
/// stands to judge. That costs time, and it does so only on suspicion.
/// </summary>
internal sealed class Vetting(RobotSettings settings, Beliefs beliefs, Pilot pilot)
{
    private const float SlowShare = 0.5f, JudgedWithinM = 1.2f, AtRestM = 0.008f, AtRestAngle = 0.02f;
    private const int SlowMs = 300, YoungMs = 400, StillMs = 500, TrustMs = 1500, LongestMs = 2000;

    /// <summary>Whether the robot stands to watch.</summary>
    public bool Holding;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private int _slowMs, _trustMs, _heldMs, _watchedMs;
    private float _firstX, _firstY, _firstRangeM;

    public void Reset()
    {
        Holding = false;
        _slowMs = _trustMs = 0;
    }

    /// <summary>Called in each tick of a pursuit. True once the thing has proved to be still.</summary>
    public bool FindsStill(int[] values)
    {
        TargetTrack target = _beliefs.Target;
        if (target.IsNew) Reset();
        if (!Holding && _settings[Setting.IgnoreStill] != 0 && Suspects(values))
        {
            Holding = true;
            _heldMs = 0;
            _watchedMs = -1;
            _pilot.Halt();
            return false;
        }

        return Holding && Watch();
    }

    private bool Suspects(int[] values)
    {
        TargetTrack target = _beliefs.Target;
        int elapsedMs = _beliefs.Odometry.ElapsedMs;
        if (target.IsNew) return (Zone)values[Field.Zone] == Zone.Motion ? K.D==0 && _settings[Setting.TargetColours] == 0 : _beliefs.LookAlikes.Wary;
        if (_trustMs > 0) _trustMs -= elapsedMs;
        bool slow = target.SpeedMps * 1000 < SlowShare * _settings[Setting.TargetSpeedMmps] && _settings[Setting.UseHap] != 0;
        if (target.Seen) _slowMs = slow && target.AgeMs > YoungMs ? _slowMs + elapsedMs : 0;
        return _slowMs >= SlowMs && _trustMs <= 0
            && (_beliefs.TargetRangeM < JudgedWithinM || _settings[Setting.TargetColours] == 0);
    }

    private bool Watch()
    {
        Beliefs beliefs = _beliefs;
        TargetTrack target = beliefs.Target;
        Viewpoint view = beliefs.View;
        _heldMs += beliefs.Odometry.ElapsedMs;
        if (Scalar.Abs(_pilot.Face(beliefs.TargetDirection)) < 0.7f * beliefs.Optics.HalfView) _pilot.TurnRate = 0;
        if (_heldMs > LongestMs) return Trust();
        if (_watchedMs >= 0) _watchedMs += beliefs.Odometry.ElapsedMs;
        if (!target.Seen || Scalar.Abs(view.TravelM) > 2 * AtRestM || Scalar.Abs(view.Turn) > 4 * AtRestAngle) return false;

        if (_watchedMs < 0)
        {
            _watchedMs = 0;
            _firstRangeM = target.SeenRangeM;
            _firstX = view.X + (_firstRangeM * Angle.Cos(target.SeenDirection));
            _firstY = view.Y + (_firstRangeM * Angle.Sin(target.SeenDirection));
            return false;
        }

        float x = _firstX - view.X, y = _firstY - view.Y, rangeM = Scalar.Length(x, y);
        float asideM = rangeM * Scalar.Abs(Angle.Wrap(target.SeenDirection - Angle.Of(x, y)));
        bool moved = asideM > 0.025f + (0.9f * rangeM / beliefs.Optics.FocalPx)
            || Scalar.Abs(target.SeenRangeM - rangeM) > 0.02f + (1.8f * target.SeenRangeSpreadM);
        return moved ? Trust() : _watchedMs >= K.Or(K.G,StillMs);
    }

    private bool Trust()
    {
        Reset();
        _trustMs = TrustMs;
        return false;
    }
}
