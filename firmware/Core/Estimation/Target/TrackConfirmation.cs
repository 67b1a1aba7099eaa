using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Tells the target from a look-alike by whether it moves, and remembers where the target was last known to be.
/// Each time that the tracked thing has clearly left a marked place, the mark moves up to it.
/// </summary>
internal sealed class TrackConfirmation(RobotSettings settings, TargetTrack track)
{
    private const int MovesToProve = 2;

    /// <summary>How long anything may keep still, and the extra for what has moved, or is caught or hiding.</summary>
    private const int LeastPatienceMs = 200, ProvenPatienceMs = 400, HidingPatienceMs = 2000;

    private const float HidingM = 0.6f, CaughtM = 0.25f;

    /// <summary>A move is at least this long, and faster than this share of the target's usual speed.</summary>
    private const float LeastMoveM = 0.04f, LeastMoveAngle = 0.016f, BriskShare = 0.4f;

    private const int RememberMs = 15000, FaintPercent = 35;

    /// <summary>Whether the present track has been seen to move.</summary>
    public bool Confirmed;

    /// <summary>The last credible sighting: whether there is one, how long ago, its place, speed and λ.</summary>
    public bool Remembers;

    public int LastAgoMs, LastResemblance;
    public float LastX, LastY, LastSpeedMps;

    private readonly int[] _settings = settings.Values;
    private readonly TargetTrack _track = track;
    private float _markX, _markY, _markSpreadM, _markDirection, _alongSlackM;
    private int _stillMs, _moves, _usualResemblance;
    private bool _lastProven, _markCaught;

    private float UsualMps => _settings[Setting.TargetSpeedMmps] * 0.001f;

    public void Reset()
    {
        Confirmed = Remembers = _lastProven = false;
        LastSpeedMps = UsualMps;
    }

    public void Age(int elapsedMs)
    {
        _stillMs += elapsedMs;
        if (Remembers && (LastAgoMs += elapsedMs) > RememberMs) Remembers = _lastProven = false;
    }

    /// <summary>Takes each frame's λ for a learned look. True once it has been too faint for too long.</summary>
    public bool FindsFaint(int resemblance)
    {
        _usualResemblance = _track.IsNew ? 100 : ((3 * _usualResemblance) + resemblance) >> 2;
        return _usualResemblance < FaintPercent;
    }

    /// <summary>Whether the target cannot have got there since it was last seen.</summary>
    public bool IsOutOfReach(Sighting sighting)
    {
        const float SlackM = 0.3f, RangeDoubt = 0.3f, FastestShare = 1.1f;
        if (!_lastProven) return false;
        sighting.Compare(LastX, LastY);
        float alongM = Scalar.Max(sighting.AlongM - (RangeDoubt * sighting.RangeM), 0);
        return Scalar.Length(sighting.AsideM, alongM) > SlackM + (FastestShare * UsualMps * LastAgoMs * 0.001f);
    }

    /// <summary>Takes an accepted sighting. True if the thing has now kept still for too long.</summary>
    public bool FindsStill(Sighting sighting, int resemblance, bool wary)
    {
        // The size of a learned look is measured half as well.
        _alongSlackM = LeastMoveM + ((_settings[Setting.TargetColours] != 0 ? 1 : 2) * sighting.RangeSpreadM);
        if (_track.IsNew) _moves = _stillMs = 0;
        if (_track.IsNew) _usualResemblance = 100;
        if (_track.IsNew || NotesMove(sighting)) Mark(sighting);

        bool trusting = _settings[Setting.IgnoreStill] == 0;
        Confirmed = trusting || _moves >= MovesToProve;

        // Where look-alikes are about, looks alone make a poor case.
        if (wary && !Confirmed) resemblance /= 2;
        if (Confirmed ? _stillMs < ProvenPatienceMs + LeastPatienceMs : !_lastProven) Remember(resemblance);
        if (trusting || _stillMs < PatienceMs(sighting, wary)) return false;
        Remembers &= _lastProven;
        Confirmed = false;
        return true;
    }

    /// <summary>Counts a move if the thing left the mark. Odometry's errors add up to one too, but slowly.</summary>
    private bool NotesMove(Sighting sighting)
    {
        // An error in the mark's range shows as a step aside once the robot sees it from another direction.
        float parallaxM = 2 * _markSpreadM * Scalar.Abs(Angle.Wrap(sighting.Direction - _markDirection));
        sighting.Compare(_markX, _markY);
        if (sighting.AsideM <= LeastMoveM + (LeastMoveAngle * sighting.RangeM) + parallaxM
            && sighting.AlongM <= _alongSlackM + (0.3f * _markSpreadM)) return false;

        bool brisk = Scalar.Length(sighting.AsideM, sighting.AlongM) > BriskShare * UsualMps * _stillMs * 0.001f;
        _moves = !brisk ? _moves / 2 : _moves < 2 * MovesToProve ? _moves + 1 : _moves;
        _stillMs = brisk ? 0 : _stillMs / 2;
        return true;
    }

    /// <summary>Time enough for the target to show itself by moving straight away, the hardest way to see.</summary>
    private float PatienceMs(Sighting sighting, bool wary)
    {
        const float WaryMargin = 1.2f, Margin = 1.6f, MarginIfFilterDisagrees = 1.8f;
        float patienceMs = LeastPatienceMs + ((wary ? WaryMargin : Margin) * 1000 * _alongSlackM / UsualMps);
        if (Confirmed) patienceMs += _markCaught ? HidingPatienceMs : ProvenPatienceMs;
        else if (!wary && _lastProven && Scalar.Length(sighting.X - LastX, sighting.Y - LastY) < HidingM)
            patienceMs += HidingPatienceMs;
        return _track.SpeedMps > BriskShare * UsualMps ? MarginIfFilterDisagrees * patienceMs : patienceMs;
    }

    private void Mark(Sighting sighting)
    {
        _markX = sighting.X;
        _markY = sighting.Y;
        _markSpreadM = sighting.RangeSpreadM;
        _markDirection = sighting.Direction;
        _markCaught = sighting.RangeM < CaughtM;
    }

    private void Remember(int resemblance)
    {
        TargetTrack track = _track;
        LastSpeedMps = Confirmed ? LastSpeedMps + (0.3f * (track.SpeedMps - LastSpeedMps)) : UsualMps;
        LastX = track.X;
        LastY = track.Y;
        LastResemblance = resemblance;
        LastAgoMs = 0;
        Remembers = true;
        _lastProven = Confirmed;
    }
}
