using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// The places of things that look like the target and are not. One that has just been seen is masked, so that the eye
/// moves on; an older one is known again by its place, which keeps that fresh.
/// </summary>
internal sealed class DecoyMap(CameraModel camera, CameraPose view, ObstacleMap map)
{
    private const int Places = VisionPrior.MostIgnored, KeepMs = 20000;

    /// <summary>A near one is soon looked at again, because the robot must steer round it.</summary>
    private const int MaskMs = 300, MaskMsPerM = 1000;

    /// <summary>How far from its place one may be seen: a fixed slack, drift, and a share of the range.</summary>
    private const float SlackM = 0.1f, DriftM = 0.2f, DriftPerMs = 0.00002f, RangeDoubt = 0.2f;

    /// <summary>A place seen again sooner than this stays put, or a mistaken target would drag it along.</summary>
    private const int SteadyMs = 2000;

    private const float SlackPx = 2, ObstacleWithinM = 1.5f;

    /// <summary>Whether this chase has met one.</summary>
    public bool Wary;

    private readonly CameraModel _camera = camera;
    private readonly CameraPose _view = view;
    private readonly ObstacleMap _map = map;
    private readonly float[] _x = new float[Places], _y = new float[Places], _rangeM = new float[Places];
    private readonly int[] _ageMs = new int[Places];
    private int _count;

    public void Clear()
    {
        Wary = false;
        _count = 0;
    }

    /// <summary>The known place that a sighting fits, or -1.</summary>
    public int Find(Sighting sighting)
    {
        for (int place = 0; place < _count; place++)
        {
            if (_ageMs[place] > KeepMs) continue;
            sighting.Compare(_x[place], _y[place]);
            float slackM = SlackM + Scalar.Min(_ageMs[place] * DriftPerMs * (1 + _rangeM[place]), DriftM);
            float alongSlackM = slackM + (RangeDoubt * Scalar.Max(_rangeM[place], sighting.RangeM));
            if (sighting.AsideM < slackM && sighting.AlongM < alongSlackM) return place;
        }

        return -1;
    }

    public void Note(Sighting sighting)
    {
        int place = Find(sighting);
        if (place < 0 || _ageMs[place] > SteadyMs || sighting.RangeM < 0.8f * _rangeM[place])
        {
            if (place < 0) place = _count < Places ? _count++ : Oldest();
            _x[place] = sighting.X;
            _y[place] = sighting.Y;
            _rangeM[place] = sighting.RangeM;
        }

        Wary = true;
        _ageMs[place] = 0;
        Avoid(sighting);
    }

    /// <summary>Puts it on the map, if it is near.</summary>
    public void Avoid(Sighting sighting)
    {
        float halfM = 1.3f * _camera.TargetRadiusM;
        if (sighting.RangeM < ObstacleWithinM) _map.Place(sighting.X, sighting.Y, halfM, halfM);
    }

    public void Mask(VisionPrior prior, int elapsedMs)
    {
        prior.Ignored = 0;
        CameraPose view = _view;
        for (int place = 0; place < _count; place++)
        {
            if (_ageMs[place] > KeepMs) continue;
            if ((_ageMs[place] += elapsedMs) > MaskMs + (MaskMsPerM * _rangeM[place])) continue;
            float x = _x[place] - view.X, y = _y[place] - view.Y, aheadM = (x * view.Cos) + (y * view.Sin);
            if (aheadM < 0.1f) continue;
            prior.IgnoredColumns[prior.Ignored] = _camera.ColumnOf(aheadM, (y * view.Cos) - (x * view.Sin));
            prior.IgnoredReachPx[prior.Ignored++] = SlackPx + (0.7f * _camera.Aspect * _camera.TargetPxM / aheadM);
        }
    }

    private int Oldest()
    {
        int oldest = 0;
        for (int place = 1; place < Places; place++)
        {
            if (_ageMs[place] > _ageMs[oldest]) oldest = place;
        }

        return oldest;
    }
}
