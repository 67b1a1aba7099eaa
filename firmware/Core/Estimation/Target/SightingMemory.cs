using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>Keeps the last credible sighting, which says where to look and what cannot be the target.</summary>
internal sealed class SightingMemory(RobotSettings settings, LastSighting last)
{
    private const int KeepMs = 15000;

    /// <summary>The remembered speed is smoothed over this long.</summary>
    private const float SpeedMs = 250;

    /// <summary>
    /// The target may be this far beyond its reach, since range is uncertain by a fraction of itself.
    /// </summary>
    private const float SlackM = 0.3f, RangeSlack = 0.35f;

    /// <summary>It may go this much faster than its setting says.</summary>
    private const float FastestFactor = 1.3f;

    private readonly int[] _settings = settings.Values;
    private readonly LastSighting _last = last;

    private float UsualMps => _settings[Setting.TargetSpeedMmps] * 0.001f;

    public void Reset()
    {
        _last.Exists = _last.Confirmed = false;
        _last.SpeedMps = UsualMps;
        _last.X = _last.Y = _last.Course = _last.AgoMs = _last.Resemblance = 0;
    }

    public void Age(int elapsedMs)
    {
        if (_last.Exists && (_last.AgoMs += elapsedMs) > KeepMs) _last.Exists = _last.Confirmed = false;
    }

    public void ForgetUnconfirmed() => _last.Exists &= _last.Confirmed;

    public void Remember(TargetTrack track, int resemblance, bool confirmed)
    {
        LastSighting last = _last;
        last.SpeedMps += (track.SpeedMps - last.SpeedMps) * last.AgoMs / (SpeedMs + last.AgoMs);
        last.Course = track.Course;
        last.X = track.X;
        last.Y = track.Y;
        last.Resemblance = resemblance;
        last.AgoMs = 0;
        last.Exists = true;
        last.Confirmed = confirmed;
    }

    public bool IsNear(Sighting sighting, float withinM) =>
        _last.Exists && Scalar.Length(sighting.X - _last.X, sighting.Y - _last.Y) < withinM;

    /// <summary>Whether a target that was seen to move cannot have got there since.</summary>
    public bool IsOutOfReach(Sighting sighting)
    {
        LastSighting last = _last;
        if (!last.Confirmed) return false;
        float alongM = Scalar.Max(sighting.AlongM(last.X, last.Y) - (RangeSlack * sighting.RangeM), 0);
        return Scalar.Length(sighting.AsideM(last.X, last.Y), alongM)
            > SlackM + (FastestFactor * UsualMps * last.AgoMs * 0.001f);
    }
}
