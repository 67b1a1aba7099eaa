using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Learning;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Chooses the mode. Each mode steers and names the next; a sighting or a stall overrules it.</summary>
internal sealed class ModeManager
{
    public Mode Mode;
    public readonly HeadingController HeadingController;
    public readonly Recover Recover;

    private readonly StateEstimator _estimator;
    private readonly OccluderSelector _occluders;
    private readonly Search _search;
    private readonly Pursue _pursue;
    private readonly Encircle _encircle;
    private readonly Captured _captured;
    private readonly BackOff _backOff;
    private Mode _interrupted;

    /// <summary>
    /// Back-offs in a row. Only the second goes forward: rocking to and fro would hide a stall from the
    /// supervisor.
    /// </summary>
    private int _backOffs;

    public ModeManager(RobotSettings settings, StateEstimator estimator, DeaEnsemble dea)
    {
        _estimator = estimator;
        _occluders = new OccluderSelector(estimator);
        HeadingController = new HeadingController(settings, estimator);
        Recover = new Recover(settings, estimator, HeadingController, _occluders, dea);
        _search = new Search(settings, estimator, HeadingController, _occluders);
        _pursue = new Pursue(settings, estimator, HeadingController);
        _encircle = new Encircle(estimator, HeadingController, _occluders);
        _captured = new Captured(settings, estimator, HeadingController, _pursue);
        _backOff = new BackOff(estimator, HeadingController);
    }

    /// <summary>Whether the robot stands for ESTMD.</summary>
    public bool Watching => Mode == Mode.Search && _search.Watching;

    /// <summary>Drops whatever was under way. A search starts straight ahead.</summary>
    public void Start(Mode mode)
    {
        Mode = mode;
        HeadingController.SpeedMps = HeadingController.ObstacleAvoidance.Side = 0;
        Recover.Reset();
        _search.Begin(0, 1, false);
    }

    /// <summary>Leaves a speed and a rate of turn with the pilot.</summary>
    public void Decide(Measurements seen, int stalledMs)
    {
        TargetTrack target = _estimator.Target;
        Recover.Judge();
        if (stalledMs == 0 && Mode != Mode.BackOff) _backOffs = 0;
        if (stalledMs >= BackOff.AfterStalledMs && Mode != Mode.BackOff) Enter(Mode.BackOff);
        else if (target.Seen && Mode is Mode.Search or Mode.Recover or Mode.Encircle) Enter(Mode.Pursue);
        else if (!target.Exists && Mode is Mode.Pursue or Mode.Captured) Resume();
        if (_estimator.TrackConfirmation.Confirmed && target.Seen) _interrupted = Mode.Idle;

        // A mode that ends without steering hands the tick to the next.
        Mode next = Step(seen);
        if (next == Mode) return;
        Enter(next);
        if (HeadingController.SpeedMps == 0 && HeadingController.TurnRate == 0) Step(seen);
    }

    private Mode Step(Measurements seen) => Mode switch
    {
        Mode.Search => _search.Step(seen),
        Mode.Pursue => _pursue.Step(),
        Mode.Recover => Recover.Step(),
        Mode.Encircle => _encircle.Step(),
        Mode.Captured => _captured.Step(),
        Mode.BackOff => _backOff.Step(),
        _ => Mode,
    };

    /// <summary>The thing pursued was a look-alike, so whatever it interrupted goes on.</summary>
    private void Resume()
    {
        if (_interrupted == Mode.Idle || _search.Stepping) Enter(Mode.Search);
        else Mode = _interrupted;
    }

    private void Enter(Mode mode)
    {
        if (mode == Mode.Pursue && Mode != Mode.Captured) _interrupted = Mode;

        // The policies are for a target that a box hides. One lost in the open is looked for where it should be.
        Obstacle? box = mode == Mode.Recover ? _occluders.FindInTheWay() : null;
        if (mode == Mode.Recover && box == null) mode = Mode.Search;
        if (box != null) Recover.Begin(box);
        else if (mode == Mode.Encircle) _encircle.Begin(Mode == Mode.Recover ? Recover.Side : 0);
        else if (mode == Mode.BackOff) _backOff.Begin(++_backOffs == 2);
        else if (mode == Mode.Search) BeginSearch();
        Mode = mode;
    }

    private void BeginSearch()
    {
        float heading = _estimator.Odometry.Heading;
        if (Mode == Mode.Encircle && _encircle.Side != 0) _search.Begin(heading, -_encircle.Side, false);
        else if (!_estimator.Target.Exists) _search.Begin(heading, 1, Mode == Mode.Pursue);
        else _search.Begin(_estimator.TargetDirection, Angle.Wrap(_estimator.TargetDirection - heading) < 0 ? -1 : 1, true);
    }
}
