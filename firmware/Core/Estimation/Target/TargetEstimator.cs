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

    /// <summary>
    /// The extra time that a thing may keep still if it has moved before, or is where the target was lost.
    /// </summary>
    private const int MovedTimeoutMs = 600, ReappearedTimeoutMs = 2000;

    /// <summary>
    /// How long the robot stays with a still thing that it has reached, before it looks round for a mover.
    /// </summary>
    private const int VisitMs = 1500;

    /// <summary>
    /// Further off, a move along the line of sight hardly shows, so the only good match is approached first.
    /// </summary>
    private const float JudgedWithinM = 1.3f;

    /// <summary>Nor is that match dismissed while the filter gives it more than this speed.</summary>
    private const float CreepingMps = 0.05f;

    /// <summary>A thing has been reached within this much more than the capture distance.</summary>
    private const float ReachedMarginM = 0.03f;

    /// <summary>A new track this near to the last sighting is the same thing, seen again.</summary>
    private const float SameThingM = 0.8f;

    /// <summary>
    /// The wanted still match is known mostly by its direction, since a full turn has spoilt the odometry.
    /// </summary>
    private const float WantedAngle = 0.35f;

    private const int LongAgoMs = 60_000;

    public readonly DecoyMap Decoys;

    private readonly int[] _settings;
    private readonly TargetState _state;
    private readonly HorizonFilter _horizon;
    private readonly SightingModel _model;
    private readonly TargetTrack _track;
    private readonly TrackQuality _quality;
    private readonly TrackConfirmation _confirmation;
    private readonly SightingMemory _memory;
    private int _sinceSureMs, _reachedMs;

    /// <summary>Whether the track is a still match that the search has chosen to approach.</summary>
    private bool _chosen;

    /// <summary>Whether two things in the target's colours have been in view at once.</summary>
    private bool _sawOther;

    public TargetEstimator(
        RobotSettings settings, CameraModel camera, CameraPose pose, HorizonFilter horizon, TargetState state)
    {
        _settings = settings.Values;
        _state = state;
        _horizon = horizon;
        _model = new SightingModel(settings, camera, pose, horizon);
        _track = new TargetTrack(settings, camera, pose);
        _quality = new TrackQuality(settings);
        _confirmation = new TrackConfirmation(settings);
        _memory = new SightingMemory(settings, state.Last);
        Decoys = new DecoyMap(camera, pose);
    }

    private bool ColoursAreTaught => _settings[Setting.TargetColours] != 0;

    public void Configure() => _track.Configure();

    public void Reset()
    {
        _track.Drop();
        _quality.Reset();
        _confirmation.Reset();
        _memory.Reset();
        Decoys.Clear();
        Decoys.Describe(_state, false);
        _state.UnseenMs = _sinceSureMs = _reachedMs = 0;
        _state.Seen = _state.Confirmed = _chosen = _sawOther = false;
    }

    public void Predict(VisionPrior prior, ModeStatus mode)
    {
        _track.Predict(prior);
        Decoys.Predict(prior, mode.WantsStillMatch ? Decoys.Best() : -1);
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
        bool lookedAtTrack =
            _track.Exists && state.InView && seen.FoveaWidth != 0 && seen.Zone is Zone.None or Zone.Fovea;
        if (lookedAtTrack) JudgeQuality(seen.Resemblance, robot.ElapsedMs);
        if (seen.OtherHeight > 0) NoteOther(seen);
        if (_sinceSureMs > LongestDoubtMs && state.UnseenMs > _settings[Setting.CoastMs]) _track.GiveUp();

        state.Exists = _track.Exists;
        state.Confirmed = state.Exists && _confirmation.IsConfirmed;
        state.Approachable = state.Confirmed || _chosen || _settings[Setting.IgnoreStill] == 0;
        if (state.Exists) _track.Project(robot, state);
        Decoys.Describe(state, state.Seen && state.Confirmed);
    }

    private void Associate(Measurements seen, ModeStatus mode)
    {
        Sighting sighting = _model.Sighting;
        bool foveal = seen.Zone == Zone.Fovea, sure = seen.Resemblance >= _settings[Setting.AcceptPercent];
        _model.Measure(
            seen.Column, seen.Bottom, seen.Height, seen.Width, seen.Resemblance, foveal ? 1 : BandZoneFactor);

        // A learned look was found by its motion, and the fovea has already weighed any jump.
        bool continues = foveal && !ColoursAreTaught ? _track.Exists : _track.Agrees(sighting);
        if (!continues && !(sure && TryBeginTrack(sighting, mode))) return;
        _track.Correct(sighting, continues);
        if (sure || _sinceSureMs < LongestDoubtMs) _state.UnseenMs = 0;
        if (!sure) return;

        _confirmation.Update(sighting, _sinceSureMs, !continues, _track.SpeedMps);
        bool reached = sighting.RangeM < (_settings[Setting.CaptureMm] * 0.001f) + ReachedMarginM;
        _reachedMs = reached && continues ? _reachedMs + _sinceSureMs : 0;
        _sinceSureMs = 0;
        if (HasKeptStillTooLong(sighting)) DismissAsStill(sighting);
        else Accept(sighting);
    }

    private bool TryBeginTrack(Sighting sighting, ModeStatus mode)
    {
        bool wanted = mode.WantsStillMatch && Decoys.Count > 0 && IsToward(sighting, _state.StillX, _state.StillY);
        bool resumed = _chosen && _memory.IsNear(sighting, SameThingM);
        if (wanted) Decoys.Remove(Decoys.Best());
        else if (ColoursAreTaught && (IsTooFaint(sighting) || (!resumed && RejectAsDecoy(sighting)))) return false;

        if (!wanted && !resumed && !_confirmation.IsConfirmed) _horizon.Revert();
        _chosen = wanted || resumed;
        _quality.Begin(sighting.Resemblance);
        return true;
    }

    private static bool IsToward(Sighting sighting, float x, float y) =>
        sighting.AsideM(x, y) < WantedAngle * sighting.RangeM
        && sighting.AlongM(x, y) < SameThingM + (sighting.RangeM / 2);

    /// <summary>A target that was just lost is given up only for a convincing sighting.</summary>
    private bool IsTooFaint(Sighting sighting) =>
        _state.Confirmed && _sinceSureMs < LongestDoubtMs && !TrackQuality.IsConvincing(sighting.Resemblance);

    private bool RejectAsDecoy(Sighting sighting)
    {
        if (_settings[Setting.IgnoreStill] == 0) return false;
        if (Decoys.Find(sighting) >= 0) _state.Rejection = Rejection.Still;
        else if (_memory.IsOutOfReach(sighting)) _state.Rejection = Rejection.OutOfReach;
        else return false;
        Decoys.Note(sighting, moved: false, visited: false);
        return true;
    }

    private bool HasKeptStillTooLong(Sighting sighting)
    {
        if (_settings[Setting.IgnoreStill] == 0) return false;
        float overdueMs = _confirmation.OverdueMs;
        bool alone = !_state.LookAlikesAbout, confirmed = _confirmation.IsConfirmed;
        bool reappeared = _state.Last.Confirmed && _memory.IsNear(sighting, SameThingM);

        // With no look-alike about, a thing that has moved and stopped is the target at rest.
        if (_chosen || (alone && confirmed && _quality.IsGood)) return _reachedMs > VisitMs && overdueMs > VisitMs;
        if (confirmed) return overdueMs > MovedTimeoutMs;
        if (!alone) return overdueMs > 0;
        bool mayBeMoving = sighting.RangeM > JudgedWithinM || _track.SpeedMps > CreepingMps;
        if (mayBeMoving && _quality.IsGood && ColoursAreTaught && Decoys.Count == 0 && !_sawOther) return false;
        return overdueMs > (reappeared ? ReappearedTimeoutMs : 0);
    }

    private void Accept(Sighting sighting)
    {
        bool confirmed = _confirmation.IsConfirmed, believed = confirmed || _chosen;
        _state.Seen = true;
        if (ColoursAreTaught) _horizon.Update(sighting.Column, sighting.HorizonRow, sighting.HorizonVariance);
        if (believed && _quality.IsGood) _horizon.Keep();

        // A confirmed track that has stopped among look-alikes may have passed over to one of them.
        bool credible =
            confirmed ? _confirmation.OverdueMs < 0 || !_state.LookAlikesAbout : _chosen || !_state.Last.Confirmed;
        if (credible)
            _memory.Remember(_track, sighting.Resemblance, confirmed && (_quality.IsGood || _state.Last.Confirmed));
    }

    private void JudgeQuality(int resemblance, int elapsedMs)
    {
        _quality.Update(resemblance, elapsedMs);
        if (_quality.HasFailed && (ColoursAreTaught || !_confirmation.IsConfirmed)) DropTrack();
    }

    private void DismissAsStill(Sighting sighting)
    {
        _state.Rejection = Rejection.Still;
        if (ColoursAreTaught) Decoys.Note(sighting, _confirmation.IsConfirmed, _reachedMs > VisitMs);
        DropTrack();
    }

    private void DropTrack()
    {
        _track.Drop();
        _memory.ForgetUnconfirmed();
        _horizon.Revert();
        _confirmation.Reset();
        _state.Seen = _chosen = false;
    }

    /// <summary>A second thing beside a target that moves is a look-alike.</summary>
    private void NoteOther(Measurements seen)
    {
        Sighting other = _model.Sighting;
        _sawOther = true;
        _model.Measure(seen.OtherColumn, seen.OtherBottom, seen.OtherHeight, 0, DecoyMap.ClearPercent, BandZoneFactor);
        if (_confirmation.IsConfirmed || Decoys.Find(other) >= 0) Decoys.Note(other, moved: false, visited: false);
    }
}
