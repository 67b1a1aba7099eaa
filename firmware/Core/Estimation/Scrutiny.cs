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

    /// <summary>How long a thing may keep still: at first, once look-alikes are about, and where the target has hidden.</summary>
    private const int PatienceMs = 1300, WaryPatienceMs = 600, HidingPatienceMs = 2500;

    private const float HidingM = 0.6f, CorneredM = 0.45f;
    private const int RememberMs = 15000;

    /// <summary>Whether the present track has been seen to move.</summary>
    public bool Proven;

    /// <summary>The last sighting that deserves belief: whether there is one, how long ago, its place, velocity and λ.</summary>
    public bool Remembers;

    public int LastAgoMs, LastResemblance;
    public float LastX, LastY, LastVelocityX, LastVelocityY, LastSpeedMps;

    private readonly int[] _settings = settings.Values;
    private readonly TargetTrack _track = track;
    private float _markX, _markY, _markSpreadM, _markDirection;
    private int _stillMs, _moves;
    private bool _lastProven;

    public void Reset() => Proven = Remembers = _lastProven = false;

    public void Age(int elapsedMs)
    {
        _stillMs += elapsedMs;
        if (Remembers && (LastAgoMs += elapsedMs) > RememberMs) Remembers = _lastProven = false;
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
        if (_track.IsNew) _moves = 0;
        if (_track.IsNew || HasMoved(sighting, taught)) Mark(sighting);
        Proven = _moves > MovesToProve || _settings[Setting.IgnoreStill] == 0;
        if (Proven ? _stillMs < WaryPatienceMs : !_lastProven) Remember(resemblance);
        if (_settings[Setting.IgnoreStill] == 0 || (Proven && sighting.RangeM < CorneredM)) return false;

        int patienceMs = wary && taught ? (int)WaryPatienceMs + (Proven ? 300 : 0) : (int)PatienceMs;
        if (!Proven && !wary && _lastProven && Scalar.Length(sighting.X - LastX, sighting.Y - LastY) < HidingM) patienceMs = HidingPatienceMs;
        if (_stillMs < patienceMs) return false;
        Remembers &= _lastProven;
        Proven = false;
        return true;
    }

    private bool HasMoved(Sighting sighting, bool taught)
    {
        // An error in the mark's range shows as a step aside once the robot sees it from another direction.
        float parallaxM = 2 * _markSpreadM * Scalar.Abs(Angle.Wrap(sighting.Direction - _markDirection));
        sighting.Compare(_markX, _markY);
        return sighting.AsideM > 0.04f + (0.018f * sighting.RangeM) + parallaxM
            || sighting.AlongM > 0.04f + ((taught ? 1 : 2) * (_markSpreadM + sighting.RangeSpreadM));
    }

    private void Mark(Sighting sighting)
    {
        _markX = sighting.X;
        _markY = sighting.Y;
        _markSpreadM = sighting.RangeSpreadM;
        _markDirection = sighting.Direction;
        _stillMs = 0;
        if (_moves <= MovesToProve) _moves++;
    }

    private void Remember(int resemblance)
    {
        TargetTrack track = _track;
        LastSpeedMps = Proven ? LastSpeedMps + (0.3f * (track.SpeedMps - LastSpeedMps)) : _settings[Setting.TargetSpeedMmps] * 0.001f;
        LastX = track.X;
        LastY = track.Y;
        LastVelocityX = track.VelocityX;
        LastVelocityY = track.VelocityY;
        LastResemblance = resemblance;
        LastAgoMs = 0;
        Remembers = true;
        _lastProven = Proven;
    }
}
