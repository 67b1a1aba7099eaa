using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Looks all round. Known colours show in a single frame, so it spins; otherwise it turns and watches for motion, view
/// by view. After a full turn with no mover it takes a still match, looks behind an obstacle, or moves elsewhere.
/// </summary>
internal sealed class SearchMode(
    RobotSettings settings, CameraModel camera, StateEstimate state, OccluderSelector occluders)
    : ModeController
{
    /// <summary>
    /// Each step of a scan turns by this fraction of the view, and each frame of a spin by at most the second.
    /// </summary>
    private const float StepFraction = 1.05f, SpinFraction = 0.4f;

    /// <summary>Every second spin is this much slower, since blur hides a far target.</summary>
    private const float SlowSpin = 0.75f;

    /// <summary>How long it looks toward the best still match before it gives that up.</summary>
    private const int StillMatchTimeoutMs = 2500;

    /// <summary>With nothing to look behind it drives this far, for at most this long.</summary>
    private const float RelocateM = 1.2f, LeastOpenM = 1.5f;

    private const int RelocateTimeoutMs = 3500;

    /// <summary>
    /// With known colours, every so many fruitless turns one is a scan for motion, which reaches further.
    /// </summary>
    private const int TurnsPerScan = 5;

    private readonly int[] _settings = settings.Values;
    private readonly CameraModel _camera = camera;
    private readonly StateEstimate _state = state;
    private readonly OccluderSelector _occluders = occluders;
    private readonly StopAndStareScan _scan = new(settings, state);
    private Phase _phase;
    private bool _sawTaughtObstacle;
    private int _side, _phaseMs, _fruitlessTurns;
    private float _turned, _travelM, _openHeading, _mostOpenM;

    private enum Phase
    {
        Spin,
        Scan,
        FaceStillMatch,
        Relocate,
    }

    public bool IsScanningForMotion => _phase == Phase.Scan;

    public bool IsStaring => _phase == Phase.Scan && _scan.IsStaring;

    public bool WantsStillMatch => _phase == Phase.FaceStillMatch;

    private bool ColoursAreKnown => _settings[Setting.TargetColours] != 0;

    /// <summary>
    /// It starts toward where the target should be, or on round the obstacle that it has just passed.
    /// </summary>
    public override void Enter(Mode from)
    {
        TargetState target = _state.Target;
        float heading = from == Mode.Idle ? 0 : _state.Robot.Heading;
        bool hasClue = target.Exists && from is not (Mode.Idle or Mode.Encircle);
        _side = hasClue
            ? Angle.Wrap(target.Direction - heading) < 0 ? -1 : 1
            : from == Mode.Encircle ? -_occluders.Side : 1;
        if (from == Mode.Idle) _occluders.Reset();
        if (from == Mode.Idle || target.Last.AgoMs < StillMatchTimeoutMs) _fruitlessTurns = 0;
        BeginTurn(hasClue ? target.Direction : heading, hasClue || from == Mode.Pursue ? 2 : 1);
    }

    public void NoteMotion(bool motionSeen)
    {
        if (motionSeen && IsStaring) _scan.NoteMotion();
    }

    public override ModeEvent Step(NavigationGoal goal)
    {
        RobotState robot = _state.Robot;
        _turned += _side * robot.Turn;
        _phaseMs += robot.ElapsedMs;
        if (_phase == Phase.FaceStillMatch) FaceStillMatch(goal);
        else if (_phase == Phase.Relocate) Relocate(goal);
        else if (!LookRound(goal)) return ChooseNextStep(goal);
        return ModeEvent.None;
    }

    private void BeginTurn(float heading, int looks)
    {
        bool scans = !ColoursAreKnown || _fruitlessTurns % TurnsPerScan == TurnsPerScan - 1;
        Begin(scans && _settings[Setting.UseEstmd] != 0 ? Phase.Scan : Phase.Spin);
        _scan.Begin(heading, looks);
        _occluders.BeginSurvey();
        _turned = _mostOpenM = 0;
        _sawTaughtObstacle = false;
    }

    private void Begin(Phase phase)
    {
        _phase = phase;
        _travelM = _phaseMs = 0;
    }

    /// <summary>False once it has seen all round.</summary>
    private bool LookRound(NavigationGoal goal)
    {
        float view = 2 * _camera.HalfView;
        _occluders.Survey();
        NoteOpenFloor();
        _sawTaughtObstacle |= _state.Obstacles.TaughtInView;
        if (_phase == Phase.Spin)
        {
            float fastest = _settings[Setting.TurnLimitDegps] * Angle.Degree
                * (_fruitlessTurns % 2 == 1 && !_state.Target.Last.Exists ? SlowSpin : 1);
            goal.Velocity(0, _side * Scalar.Min(SpinFraction * view / _state.Robot.UsualSeconds, fastest));
            return _turned < Angle.Full - (view / 2);
        }

        if (_scan.Step(goal)) return true;
        _scan.Begin(Angle.Wrap(_state.Robot.Heading + (_side * StepFraction * view)), 1);
        _scan.Step(goal);
        return _turned < Angle.Full - view - (view / 4);
    }

    /// <summary>Keeps the heading along which the floor is seen to reach furthest, three sectors wide.</summary>
    private void NoteOpenFloor()
    {
        const float AgreementFraction = 1.3f;
        ObstacleState obstacles = _state.Obstacles;
        float[] depths = obstacles.SectorDepthM;
        for (int sector = Measurements.Sectors / 4;
            obstacles.Scanned && sector < Measurements.Sectors * 3 / 4;
            sector += 2)
        {
            float leastM = Scalar.Min(Scalar.Min(depths[sector - 1], depths[sector]), depths[sector + 1]);
            if (leastM <= _mostOpenM || depths[sector] >= ObstacleState.ClearM) continue;

            // A wall shows as feet that agree. One foot alone may be a pattern.
            if (Scalar.Min(depths[sector - 1], depths[sector + 1]) > AgreementFraction * depths[sector]) continue;
            _mostOpenM = leastM;
            _openHeading = Angle.Of(
                obstacles.SectorX[sector] - _state.Robot.X, obstacles.SectorY[sector] - _state.Robot.Y);
        }
    }

    private ModeEvent ChooseNextStep(NavigationGoal goal)
    {
        bool canEncircle = _settings[Setting.UseEncircle] != 0 && _occluders.HasCandidate;
        bool canRelocate = ColoursAreKnown && _mostOpenM > LeastOpenM && !(canEncircle && _sawTaughtObstacle);
        bool wasJustHidden = ColoursAreKnown && _state.Target.Last.Exists && _fruitlessTurns == 0;
        _fruitlessTurns++;
        if (StillMatchIsDue()) Begin(Phase.FaceStillMatch);
        else if (canEncircle && (wasJustHidden || (!canRelocate && (ColoursAreKnown || _fruitlessTurns > 1))))
            return ModeEvent.OccluderChosen;
        else if (canRelocate) Begin(Phase.Relocate);
        else BeginTurn(Angle.Wrap(_state.Robot.Heading + (_side * _camera.HalfView)), 1);
        goal.Kind = GoalKind.Stand;
        return ModeEvent.None;
    }

    /// <summary>
    /// A still match comes first if it is the only one, or was seen to move. Where several stand about, or a mover has
    /// vanished elsewhere, the search is not full until the robot has also looked behind something.
    /// </summary>
    private bool StillMatchIsDue()
    {
        TargetState target = _state.Target;
        if (target.StillMatches == 0) return false;
        if (target.LookAlikesAbout) return _fruitlessTurns % 4 == 0;
        bool likely = !target.StillVisited && (target.StillHasMoved || !target.Last.Confirmed);
        return likely || _fruitlessTurns % 2 == 0;
    }

    private void FaceStillMatch(NavigationGoal goal)
    {
        TargetState target = _state.Target;
        goal.Face(Angle.Of(target.StillX - _state.Robot.X, target.StillY - _state.Robot.Y));
        if (_phaseMs > StillMatchTimeoutMs || target.StillMatches == 0) BeginTurn(_state.Robot.Heading, 1);
    }

    private void Relocate(NavigationGoal goal)
    {
        _travelM += _state.Robot.TravelM;
        goal.Drive(_openHeading, RelocateM, 0);
        if (_travelM > Scalar.Min(RelocateM, _mostOpenM / 2) || _phaseMs > RelocateTimeoutMs)
            BeginTurn(_state.Robot.Heading, 1);
    }
}
