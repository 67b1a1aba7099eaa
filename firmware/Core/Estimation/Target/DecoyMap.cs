using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// The places of still things that look like the target. One that has just been seen is masked, so that vision moves
/// on, and an older one is known again by its place. Any of them may be the target at rest, so each has a score.
/// </summary>
internal sealed class DecoyMap(CameraModel camera, CameraPose pose)
{
    private const int Places = VisionPrior.MostMasks, KeepMs = 20000;

    /// <summary>A place stays masked for this long, and longer if it is far.</summary>
    private const int MaskMs = 300, MaskMsPerM = 1000;

    /// <summary>
    /// How far from its place one may be seen: a fixed slack, odometry's drift, and a fraction of the range.
    /// </summary>
    private const float SlackM = 0.1f, DriftPerMs = 0.00003f, MostDriftM = 0.3f, RangeSlack = 0.35f;

    /// <summary>
    /// A place seen again stays put, or a mistaken target would drag it along, unless it is old or now much nearer.
    /// </summary>
    private const int SteadyMs = 2000;

    private const float MuchNearer = 0.8f;

    /// <summary>A place is exact enough to steer round for this long, if it was seen from this near.</summary>
    private const float SolidMs = 7000, SolidWithinM = 1.5f;

    /// <summary>
    /// The score is λ in percent, and this much more for having moved and less for having been visited.
    /// </summary>
    private const int MovedBonus = 200, VisitedPenalty = 2 * MovedBonus;

    /// <summary>A place loses one point of its score in this time.</summary>
    private const int MsPerPoint = 200;

    /// <summary>From this λ on, a match is as good as the target itself.</summary>
    public const int ClearPercent = 75;

    /// <summary>An older place may be one where the target paused, and has since left.</summary>
    private const int FreshMs = 4000, JustSeenMs = 1500;

    /// <summary>A mask covers this fraction of the target's width to each side, and these pixels.</summary>
    private const float MaskFraction = 0.7f, MaskMarginPx = 2, NearestMaskM = 0.1f;

    private readonly CameraModel _camera = camera;
    private readonly CameraPose _pose = pose;
    private readonly float[] _x = new float[Places], _y = new float[Places], _rangeM = new float[Places];
    private readonly int[] _ageMs = new int[Places], _scores = new int[Places];
    private int _count;
    private bool _lookAlikesAbout;

    public int Count => _count;

    public void Clear()
    {
        _count = 0;
        _lookAlikesAbout = false;
    }

    /// <summary>The known place that a sighting fits, or -1.</summary>
    public int Find(Sighting sighting)
    {
        for (int place = 0; place < _count; place++)
        {
            float slackM = SlackM + Scalar.Min(_ageMs[place] * DriftPerMs * (1 + _rangeM[place]), MostDriftM);
            if (sighting.AsideM(_x[place], _y[place]) > slackM) continue;
            slackM += RangeSlack * Scalar.Max(_rangeM[place], sighting.RangeM);
            if (sighting.AlongM(_x[place], _y[place]) < slackM) return place;
        }

        return -1;
    }

    /// <param name="moved">Whether it was seen to move before it stopped.</param>
    /// <param name="visited">Whether the robot has been right up to it.</param>
    public void Note(Sighting sighting, bool moved, bool visited)
    {
        int place = Find(sighting);
        bool isNew = place < 0;
        if (isNew) place = _count < Places ? _count++ : Oldest();
        if (isNew || visited || moved)
            _scores[place] = sighting.Resemblance + (visited ? -VisitedPenalty : moved ? MovedBonus : 0);
        else if (_scores[place] is >= 0 and < MovedBonus && sighting.Resemblance > _scores[place])
            _scores[place] = sighting.Resemblance;
        if (isNew || _ageMs[place] > SteadyMs || sighting.RangeM < MuchNearer * _rangeM[place])
        {
            _x[place] = sighting.X;
            _y[place] = sighting.Y;
            _rangeM[place] = sighting.RangeM;
        }

        _ageMs[place] = 0;
    }

    /// <summary>The place with the best score, or -1.</summary>
    public int Best()
    {
        int best = _count - 1;
        for (int place = 0; place < _count - 1; place++)
        {
            if (_scores[place] - (_ageMs[place] / MsPerPoint) > _scores[best] - (_ageMs[best] / MsPerPoint))
                best = place;
        }

        return best;
    }

    /// <summary>Whether a place was seen lately and clearly enough to steer round, and where it is.</summary>
    public bool IsSolid(int place) => _ageMs[place] < SolidMs && _rangeM[place] < SolidWithinM;

    public float X(int place) => _x[place];

    public float Y(int place) => _y[place];

    public void Remove(int place)
    {
        int last = --_count;
        _x[place] = _x[last];
        _y[place] = _y[last];
        _rangeM[place] = _rangeM[last];
        _ageMs[place] = _ageMs[last];
        _scores[place] = _scores[last];
    }

    /// <param name="moverInSight">Whether something else is being seen to move.</param>
    public void Describe(TargetState into, bool moverInSight)
    {
        // Two at once cannot both be the target.
        int matches = moverInSight ? 1 : 0, withinMs = moverInSight ? JustSeenMs : FreshMs;
        for (int place = 0; place < _count && !_lookAlikesAbout; place++)
        {
            if (_ageMs[place] < withinMs && (_scores[place] + VisitedPenalty) % MovedBonus >= ClearPercent) matches++;
        }

        into.LookAlikesAbout = _lookAlikesAbout |= matches > 1;
        into.StillMatches = _count;
        if (_count == 0) return;
        int best = Best();
        into.StillX = _x[best];
        into.StillY = _y[best];
        into.StillHasMoved = _scores[best] >= MovedBonus;
        into.StillVisited = _scores[best] < 0;
    }

    /// <summary>Ages the places, and tells vision which columns to leave out.</summary>
    /// <param name="unmasked">A place that is wanted, or -1.</param>
    public void Predict(VisionPrior prior, int unmasked)
    {
        CameraPose pose = _pose;
        prior.Masks = 0;
        for (int place = _count - 1; place >= 0; place--)
        {
            int ageMs = _ageMs[place] += prior.ElapsedMs;
            if (ageMs > KeepMs) Remove(place);
            if (ageMs > KeepMs || place == unmasked || ageMs > MaskMs + (MaskMsPerM * _rangeM[place])) continue;
            float x = _x[place] - pose.X, y = _y[place] - pose.Y, aheadM = (x * pose.Cos) + (y * pose.Sin);
            if (aheadM < NearestMaskM) continue;
            prior.MaskColumns[prior.Masks] = _camera.ColumnOf(aheadM, (y * pose.Cos) - (x * pose.Sin));
            prior.MaskReachPx[prior.Masks++] = MaskMarginPx + (MaskFraction * _camera.TargetWidthPxM / aheadM);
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
