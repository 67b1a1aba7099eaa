using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Data association: whether a sighting goes on with the track, starts a new one, or is a look-alike. What moves is
/// preferred. What keeps still is put on the decoy map, and taken up again when a full search has found nothing else.
/// </summary>
internal sealed class TargetEstimator
{
    /// <summary>After a find by the band the fovea is placed by a guess, and measures this much less well.</summary>
    private const float BandZoneFactor = 1.5f;

    /// <summary>Doubtful measurements sustain a pursuit for this long after the last sure one.</summary>
    private const int LongestDoubtMs = 1200;

    /// <summary>The extra time that a thing may keep still if it has moved before, or is where the target was lost.</summary>
    private const int MovedTimeoutMs = 600, ReappearedTimeoutMs = 2000;

    /// <summary>How long the robot stays with a still thing that it has reached, before it looks round for a mover.</summary>
    private const int VisitMs = 1500;

    /// <summary>Further off, a move along the line of sight hardly shows, so the only good match is approached first.</summary>
    private const float JudgedWithinM = 1.3f;

    /// <summary>A thing has been reached within this much more than the capture distance.</summary>
    private const float ReachedMarginM = 0.03f;

    /// <summary>A new track this near to the last sighting is the same thing, seen again.</summary>
    private const float SameThingM = 0.6f;

    /// <summary>The wanted still match is known by its direction alone, since a full turn has spoilt the odometry.</summary>
    private const float WantedAngle = 0.35f;

    private readonly int[] _settings;
    private readonly TargetState _state;
    private readonly HorizonFilter _horizon;
    private readonly SightingModel _model;
    private readonly TargetTrack _track;
    private readonly TrackConfirmation _confirmation;
    private readonly DecoyMap _decoys;
    private readonly SightingMemory _memory;
    private int _sinceSureMs, _reachedMs, _goodMs;
    private float _quality;
    private bool _wasGood;
    private const float QualityMs = 250, LeastQuality = 0.9f, GoodQuality = 70, GoodForMs = 300;

    /// <summary>Whether the track is a still match that the search has chosen to approach.</summary>
    private bool _chosen;

    public TargetEstimator(
        RobotSettings settings, CameraModel camera, CameraPose pose, HorizonFilter horizon, TargetState state)
    {
        _settings = settings.Values;
        _state = state;
        _horizon = horizon;
        _model = new SightingModel(settings, camera, pose, horizon);
        _track = new TargetTrack(settings, camera, pose);
        _confirmation = new TrackConfirmation(settings);
        _decoys = new DecoyMap(camera, pose);
        _memory = new SightingMemory(settings, state.Last);
    }

    public DecoyMap Decoys => _decoys;

    public void Configure() => _track.Configure();

    public void Reset()
    {
        _track.Drop();
        _confirmation.Reset();
        _decoys.Clear();
        _memory.Reset();
        _state.UnseenMs = _sinceSureMs = _reachedMs = 0;
        _chosen = false;
    }

    public void Predict(VisionPrior prior, ModeStatus mode)
    {
        const int LongAgoMs = 60_000;
        _track.Predict(prior);
        _decoys.Predict(prior, mode.WantsStillMatch ? _decoys.Best() : -1);
        _memory.Age(prior.ElapsedMs);
        if (_state.UnseenMs < LongAgoMs) _state.UnseenMs += prior.ElapsedMs;
        if (_sinceSureMs < LongAgoMs) _sinceSureMs += prior.ElapsedMs;
        _state.InView = prior.Expected;
    }

    public void Correct(Measurements seen, RobotState robot, ModeStatus mode)
    {
        TargetState state = _state;
        state.Seen = false;
        state.Rejection = seen.CandidateRejection;
        if (seen.Zone != Zone.None && seen.Height > 0) Associate(seen, mode);
        if (_track.Exists && seen.FoveaWidth != 0 && seen.Zone != Zone.Colour && state.InView) NoteQuality(seen, robot.ElapsedMs);
        if (seen.OtherHeight > 0) NoteOther(seen);
        if (_sinceSureMs > LongestDoubtMs && state.UnseenMs > _settings[Setting.CoastMs]) _track.GiveUp();

        state.Exists = _track.Exists;
        state.Confirmed = state.Exists && _confirmation.IsConfirmed;
        state.Approachable = state.Confirmed || _chosen || _settings[Setting.IgnoreStill] == 0;
        if (state.Exists) _track.Project(robot, state);
        _decoys.Describe(state);
    }

    /// <summary>Noise and clutter pass for the target now and then, but not frame after frame.</summary>
    private void NoteQuality(Measurements seen, int elapsedMs)
    {
        _quality += (seen.Resemblance - _quality) * elapsedMs / (QualityMs + elapsedMs);
        if (_quality >= LeastQuality * _settings[Setting.AcceptPercent] || _confirmation.IsConfirmed || _wasGood) return;
        _track.Drop();
        _memory.ForgetUnconfirmed();
        _horizon.Revert();
        _state.Seen = _chosen = false;
    }

    private void Associate(Measurements seen, ModeStatus mode)
    {
        Sighting sighting = _model.Sighting;
        bool foveal = seen.Zone == Zone.Fovea, taught = _settings[Setting.TargetColours] != 0;
        bool sure = seen.Resemblance >= _settings[Setting.AcceptPercent];
        _model.Measure(seen.Column, seen.Bottom, seen.Height, seen.Width, seen.Resemblance, foveal ? 1 : BandZoneFactor);

        // A learned look was found by its motion, and the fovea has already weighed any jump.
        bool continues = foveal && !taught ? _track.Exists : _track.Agrees(sighting);
        if (!continues && (!sure || !MayStartTrack(sighting, mode, taught))) return;
        _track.Correct(sighting, continues);
        if (sure || _sinceSureMs < LongestDoubtMs) _state.UnseenMs = 0;
        if (!sure) return;

        if (!continues) _quality = seen.Resemblance;
        _goodMs = !continues ? 0 : _quality >= GoodQuality ? _goodMs + _sinceSureMs : _goodMs;
        _wasGood = _goodMs >= GoodForMs;
        _confirmation.Update(sighting, _sinceSureMs, !continues, _track.SpeedMps);
        bool reached = sighting.RangeM < (_settings[Setting.CaptureMm] * 0.001f) + ReachedMarginM;
        _reachedMs = reached && continues ? _reachedMs + _sinceSureMs : 0;
        _sinceSureMs = 0;
        if (HasKeptStillTooLong(sighting)) Dismiss(sighting, taught, reached);
        else Accept(sighting);
    }

    private bool MayStartTrack(Sighting sighting, ModeStatus mode, bool taught)
    {
        bool wanted = mode.WantsStillMatch && _decoys.Count > 0 && IsToward(sighting, _state.StillX, _state.StillY);
        bool resumed = _chosen && _memory.IsNear(sighting, SameThingM);
        if (wanted) _decoys.Remove(_decoys.Best());
        else if (taught && !resumed && RejectsAsDecoy(sighting)) return false;

        if (!wanted && !resumed && !_confirmation.IsConfirmed) _horizon.Revert();
        _chosen = wanted || resumed;
        return true;
    }

    private static bool IsToward(Sighting sighting, float x, float y) =>
        sighting.AsideM(x, y) < WantedAngle * sighting.RangeM && sighting.AlongM(x, y) < SameThingM + sighting.RangeM / 2;

    private bool RejectsAsDecoy(Sighting sighting)
    {
        if (_settings[Setting.IgnoreStill] == 0) return false;
        if (_decoys.Find(sighting) >= 0) _state.Rejection = Rejection.Still;
        else if (_memory.IsOutOfReach(sighting)) _state.Rejection = Rejection.OutOfReach;
        else return false;
        _decoys.Note(sighting, moved: false, visited: false);
        return true;
    }

    private bool HasKeptStillTooLong(Sighting sighting)
    {
        float overdueMs = _confirmation.OverdueMs;
        if (overdueMs < 0 || _settings[Setting.IgnoreStill] == 0) return false;

        // With no look-alike about, a thing that has moved and stopped is the target at rest.
        bool alone = _decoys.Count == 0, confirmed = _confirmation.IsConfirmed;
        bool resting = alone && (confirmed || (_state.Last.Confirmed && _memory.IsNear(sighting, 2 * SameThingM)));
        if (alone && sighting.RangeM > JudgedWithinM && _quality >= GoodQuality) return false;
        if (_chosen || (resting && confirmed)) return _reachedMs > VisitMs && overdueMs > VisitMs;
        return overdueMs > (resting ? ReappearedTimeoutMs : confirmed ? MovedTimeoutMs : 0);
    }

    private void Accept(Sighting sighting)
    {
        bool confirmed = _confirmation.IsConfirmed;
        _state.Seen = true;
        if (_settings[Setting.TargetColours] != 0) _horizon.Update(sighting.Column, sighting.HorizonRow, sighting.HorizonVariance);
        if (confirmed || _chosen) _horizon.Keep();
        if (confirmed ? _confirmation.OverdueMs < 0 || _decoys.Count == 0 : _chosen || !_state.Last.Confirmed)
            _memory.Remember(_track, sighting.Resemblance, confirmed);
    }

    private void Dismiss(Sighting sighting, bool taught, bool reached)
    {
        _state.Rejection = Rejection.Still;
        if (taught) _decoys.Note(sighting, _confirmation.IsConfirmed, reached && _reachedMs > VisitMs);
        _track.Drop();
        _memory.ForgetUnconfirmed();
        _horizon.Revert();
        _confirmation.Reset();
        _chosen = false;
    }

    /// <summary>A second thing beside a target that moves is a look-alike.</summary>
    private void NoteOther(Measurements seen)
    {
        Sighting other = _model.Sighting;
        _model.Measure(seen.OtherColumn, seen.OtherBottom, seen.OtherHeight, 0, _settings[Setting.AcceptPercent], BandZoneFactor);
        if (_confirmation.IsConfirmed || _decoys.Find(other) >= 0) _decoys.Note(other, moved: false, visited: false);
    }
}
