using BioTrack.Core.Maths;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation;

/// <summary>
/// Tells the target from a look-alike by whether it moves, and remembers where the target was last known to be.
/// Each time that the tracked thing has clearly left a marked place, the mark moves up to it.
/// </summary>
internal sealed class Scrutiny(RobotSettings settings, TargetTrack track)
{
    private const int MovesToProve = 2;

    /// <summary>How long any thing may keep still, and how much longer one that has moved or is where the target hid.</summary>
    private const int LeastPatienceMs = 200, ProvenPatienceMs = 400, HidingPatienceMs = 2000;

    private const float HidingM = 0.6f, CaughtM = 0.25f, BriskShare = 0.4f;
    private const int RememberMs = 15000, FaintPercent = 35;

    /// <summary>Whether the present track has been seen to move.</summary>
    public bool Proven;

    /// <summary>The last sighting that deserves belief: whether there is one, how long ago, its place, speed and λ.</summary>
    public bool Remembers;

    public int LastAgoMs, LastResemblance;
    public float LastX, LastY, LastSpeedMps;

    private readonly int[] _settings = settings.Values;
    private readonly TargetTrack _track = track;
    private float _markX, _markY, _markSpreadM, _markDirection, _alongSlackM;
    private int _stillMs, _moves, _usualResemblance;
    private bool _lastProven, _markCaught;

    public void Reset() => Proven = Remembers = _lastProven = false;

    public void Age(int elapsedMs)
    {
        _stillMs += elapsedMs;
        if (Remembers && (LastAgoMs += elapsedMs) > RememberMs) Remembers = _lastProven = false;
    }

    /// <summary>Takes each frame's λ while a learned look is tracked. True once it has been too faint for too long.</summary>
    public bool FindsFaint(int resemblance)
    {
        _usualResemblance = _track.IsNew ? 100 : ((3 * _usualResemblance) + resemblance) >> 2;
        return _usualResemblance < FaintPercent;
    }

    /// <summary>Whether the target cannot have got there since it was last seen.</summary>
    public bool IsOutOfReach(Sighting sighting)
    {
        if (!_lastProven) return false;
        float reachM = 0.3f + (LastAgoMs * 1.1e-6f * _settings[Setting.TargetSpeedMmps]);
        sighting.Compare(LastX, LastY);
        return Scalar.Length(sighting.AsideM, Scalar.Max(sighting.AlongM - (0.3f * sighting.RangeM), 0)) > reachM;
    }

    /// <summary>Takes a sighting that the track has accepted. True if the thing has now kept still for too long.</summary>
    public bool FindsStill(Sighting sighting, int resemblance, bool wary)
    {
        bool taught = _settings[Setting.TargetColours] != 0;
        _alongSlackM = 0.04f + ((taught ? 1 : 2) * sighting.RangeSpreadM);
        if (_track.IsNew || HasMoved(sighting))
        {
            // Errors of odometry add up to a move too, but slowly.
            bool brisk = Scalar.Length(sighting.AsideM, sighting.AlongM) * 1e6f > BriskShare * _stillMs * _settings[Setting.TargetSpeedMmps];
            _moves = _track.IsNew ? 0 : !brisk ? _moves / 2 : _moves < 2 * MovesToProve ? _moves + 1 : _moves;
            _stillMs = _track.IsNew || brisk ? 0 : _stillMs / 2;
            Mark(sighting);
        }

        Proven = _moves >= MovesToProve || _settings[Setting.IgnoreStill] == 0;
        if (Proven ? _stillMs < ProvenPatienceMs + LeastPatienceMs : !_lastProven) Remember(resemblance);
        if (_settings[Setting.IgnoreStill] == 0) return false;

        // Time enough for the target to show itself by moving straight away, which is the hardest way to see.
        float patienceMs = LeastPatienceMs + (_alongSlackM * (wary ? 1.2f : 1.6f) * 1e6f / _settings[Setting.TargetSpeedMmps]);
        if (Proven) patienceMs += _markCaught ? HidingPatienceMs : ProvenPatienceMs;
        else if (!wary && _lastProven && Scalar.Length(sighting.X - LastX, sighting.Y - LastY) < HidingM) patienceMs += HidingPatienceMs;
        if (_track.SpeedMps * 1000 > BriskShare * _settings[Setting.TargetSpeedMmps]) patienceMs *= 1.8f;
        if (_stillMs < patienceMs) return false;
        Remembers &= _lastProven;
        Proven = false;
        return true;
    }

    private bool HasMoved(Sighting sighting)
    {
        // An error in the mark's range shows as a step aside once the robot sees it from another direction.
        float parallaxM = 2 * _markSpreadM * Scalar.Abs(Angle.Wrap(sighting.Direction - _markDirection));
        sighting.Compare(_markX, _markY);
        return sighting.AsideM > 0.04f + (0.016f * sighting.RangeM) + parallaxM || sighting.AlongM > _alongSlackM + (0.3f * _markSpreadM);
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
        LastSpeedMps = Proven ? LastSpeedMps + (0.3f * (track.SpeedMps - LastSpeedMps)) : _settings[Setting.TargetSpeedMmps] * 0.001f;
        LastX = track.X;
        LastY = track.Y;
        LastResemblance = resemblance;
        LastAgoMs = 0;
        Remembers = true;
        _lastProven = Proven;
    }
}
