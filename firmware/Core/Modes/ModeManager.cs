using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Raises the events that any mode must heed, follows <see cref="ModeTransitions"/>, and steps the mode.
/// </summary>
internal sealed class ModeManager
{
    /// <summary>A mode that ends hands the tick to the next, up to this often.</summary>
    private const int MostStepsPerTick = 3;

    public readonly ModeStatus Status = new();
    public readonly NavigationGoal Goal = new();

    private readonly StateEstimate _state;
    private readonly PolicySelector _policies;
    private readonly SearchMode _search;
    private readonly ManualMode _manual;

    /// <summary>By <see cref="Mode"/>. Idle has none.</summary>
    private readonly ModeController?[] _modes;

    private Mode _interrupted;
    private bool _canResume;

    public ModeManager(
        RobotSettings settings, CameraModel camera, StateEstimate state, OperatorCommand orders, DeaEnsemble dea)
    {
        var occluders = new OccluderSelector(settings, state);
        var pursue = new PursueMode(settings, camera, state, occluders);
        _state = state;
        _policies = new PolicySelector(settings, state, dea);
        _search = new SearchMode(settings, camera, state, occluders);
        _manual = new ManualMode(state.Robot, orders);
        _modes =
        [
            null, _manual, _search, pursue, new RecoverMode(settings, state, occluders, _policies),
            new EncircleMode(state, occluders), new CapturedMode(settings, state.Target, pursue),
            new BackOffMode(state),
        ];
    }

    /// <summary>Drops whatever was under way.</summary>
    public void Start(Mode mode)
    {
        _policies.Abandon();
        _canResume = Status.Staring = Status.WantsStillMatch = false;
        Status.Policy = Policy.None;
        Status.Mode = mode;
        _modes[(int)mode]?.Enter(Mode.Idle);
    }

    /// <param name="motionSeen">Whether ESTMD responded in this tick.</param>
    public void Update(bool motionSeen)
    {
        ModeStatus status = Status;
        _policies.Judge();
        _search.NoteMotion(motionSeen);
        Goal.Kind = GoalKind.Stand;
        ModeEvent happened = OverrulingEvent();
        for (int step = 0; step < MostStepsPerTick && (step == 0 || happened != ModeEvent.None); step++)
        {
            if (happened != ModeEvent.None) Change(happened);
            ModeController? mode = _modes[(int)status.Mode];
            happened = mode == null ? ModeEvent.None : mode.Step(Goal);
        }

        status.Policy = _policies.Pending;
        status.Staring = status.Mode == Mode.Search && _search.IsStaring;
        status.WantsStillMatch = status.Mode == Mode.Search && _search.WantsStillMatch;
    }

    private ModeEvent OverrulingEvent()
    {
        TargetState target = _state.Target;
        if (target.Seen && target.Approachable) _canResume = false;
        return _state.Drive.StalledMs >= BackOffMode.AfterStalledMs ? ModeEvent.Stalled
            : target.Seen ? ModeEvent.Sighted
            : target.Exists ? ModeEvent.None
            : ModeEvent.Dismissed;
    }

    private void Change(ModeEvent happened)
    {
        Mode from = Status.Mode, to = ModeTransitions.Next(from, happened, _canResume ? _interrupted : Mode.Search);
        if (to == from) return;
        bool resumes = happened == ModeEvent.Dismissed && _canResume;
        _canResume = happened == ModeEvent.Sighted && !(from == Mode.Search && _search.IsScanningForMotion);
        _interrupted = from;
        Status.Mode = to;
        if (!resumes) _modes[(int)to]?.Enter(from);
    }
}
