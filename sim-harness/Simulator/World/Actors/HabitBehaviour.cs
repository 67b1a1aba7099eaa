using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Actors;

/// <summary>
/// A target with habits. It loiters until it is seen, and then makes for cover, at a run or at a walk.
/// What it does there follows from how it was moving as it vanished, though not surely.
/// It knows nothing of the robot but its place and whether it looks.
/// </summary>
internal sealed class HabitBehaviour : IActor
{
    // It notices a robot that has watched it for this long, and slows, if it will, for the last stretch before cover.
    private const int NoticesAfterMs = 600, GiveUpMs = 8000;
    private const float LastStretchM = 0.2f;

    // It either turns in close behind its cover or makes for a place this far back. Within 60° of straight away from
    // the robot, it counts as receding.
    private const float FarBehindM = 0.8f, RecedingCosine = 0.5f;

    // While it loiters, it strays this far from where it stands.
    private const float StraysM = 0.15f;

    // Before it stops, it goes on until it is well inside the shadow.
    private const int GoesOnMs = 500, LeastHesitationMs = 300, MostHesitationMs = 1000;

    // It has come out when it is this far beyond the edge of its cover.
    private const float ClearOfCoverM = 0.45f, ArrivedM = 0.12f;

    private readonly Simulation _world;
    private readonly SeededRandom _random;
    private readonly Body _body;
    private readonly Pursuers _pursuers;
    private readonly Steering _steering;
    private readonly CoverPlanner _cover;

    private Phase _phase = Phase.Roam;
    private long _phaseEndsMs;
    private int _watchedMs;
    private Body? _row;
    private Vector2 _goal;
    private bool _walks, _slants;
    private float _speedMps;

    public HabitBehaviour(Simulation world, int target, SeededRandom random)
    {
        (_world, _random, _body, _pursuers) = (world, random, world.Targets[target], new Pursuers(world, target));
        (_steering, _cover) = (new Steering(world, _body, random), new CoverPlanner(world, _body, _pursuers));
        (_speedMps, _goal) = (Spec.SpeedMps, _body.Position);
    }

    private enum Phase { Roam, Approach, GoDeeper, Hesitate, RunOut, ChangeCover, Hide }

    /// <summary>What it is doing, or did last, behind cover.</summary>
    public Habit? Habit { get; private set; }

    private TargetSpec Spec => _world.Scenario.Target;

    private bool PhaseIsOver => _world.TimeMs >= _phaseEndsMs;

    public void Step()
    {
        if (_phase == Phase.Approach && _pursuers.Nearest.Hidden) Vanish();
        if (_world.TimeMs % IActor.PlanMs == 0) Plan();
        _body.MoveTo(_steering.Next(_phase is Phase.Hide or Phase.Hesitate ? 0 : _speedMps), IActor.StepS);
    }

    private void Plan()
    {
        switch (_phase)
        {
            case Phase.Roam: Roam(); break;
            case Phase.Approach: Approach(); break;
            case Phase.GoDeeper: GoDeeper(); break;
            case Phase.Hesitate when PhaseIsOver || _pursuers.FlushItOut: Enter(Phase.RunOut, GiveUpMs); break;
            case Phase.RunOut: RunOut(); break;
            case Phase.ChangeCover: ChangeCover(); break;
            case Phase.Hide when PhaseIsOver || _pursuers.FlushItOut: StartRoaming(); break;
        }
    }

    private void Roam()
    {
        _speedMps = Spec.SpeedMps;
        Vector2 homeward = _goal - _body.Position;
        _steering.Aim(
            (homeward.Length() > StraysM ? homeward.Unit() : _steering.Wander()) + (2 * _pursuers.Repulsion()));
        _watchedMs = _pursuers.HaveItInView ? _watchedMs + IActor.PlanMs : 0;
        if (_pursuers.Nearest.Hidden && _cover.WayOut() is { } wayOut) _goal = wayOut;
        if (_watchedMs < NoticesAfterMs || (_row = _cover.ChooseRow(_row)) is null) return;
        (_watchedMs, _walks, _slants) = (0, _random.Chance(0.5f), _random.Chance(0.5f));
        Enter(Phase.Approach, GiveUpMs);
    }

    private void Approach()
    {
        float leftM = _steering.Follow(_slants ? _cover.RouteFarBehind(_row!, FarBehindM) : _cover.RouteBehind(_row!));
        bool nearsShadow = _pursuers.Nearest.IsScreened(_body.Position + (_body.Footprint.Axis * LastStretchM));
        if (_walks && nearsShadow) _speedMps = Spec.SpeedMps * _world.Scenario.Habits.WalkFraction;
        if (leftM < ArrivedM / 2 || PhaseIsOver) StartRoaming();
    }

    private void Vanish()
    {
        HabitSpec habits = _world.Scenario.Habits;
        Vector2 away = (_body.Position - _pursuers.Nearest.From).Unit(), motion = _body.Footprint.Axis.Into(away);
        bool isFast = _speedMps == Spec.SpeedMps, isReceding = motion.X > RecedingCosine;
        HabitTable table = _world.Scenario.HabitHasChanged ? habits.Later : habits.First;
        Habit = _random.Chance(habits.Reliability)
            ? table.For(isFast, isReceding)
            : (Habit)_random.Below(Enum.GetValues<Habit>().Length);

        _row = _cover.RowBefore() ?? _row!;
        Vector2 inward = away.Left() * MathF.CopySign(1, Vector2.Dot(_row.Position - _body.Position, away.Left()));
        _goal = _cover.Beside(_row, away, Habit == Scenarios.Habit.Through ? inward : -inward, ClearOfCoverM);
        if (Habit == Scenarios.Habit.Leave && _cover.RowBeyond(_row) is { } next)
        {
            (_row, _speedMps) = (next, Spec.SpeedMps);
            Enter(Phase.ChangeCover, GiveUpMs);
        }
        else if (Habit == Scenarios.Habit.Through)
        {
            Enter(Phase.RunOut, GiveUpMs);
        }
        else
        {
            Enter(Phase.GoDeeper, GoesOnMs);
        }
    }

    private void GoDeeper()
    {
        _steering.Follow(_cover.RouteBehind(_row!));
        if (!PhaseIsOver) return;
        if (Habit == Scenarios.Habit.Back)
            Enter(Phase.Hesitate, LeastHesitationMs + _random.Below(MostHesitationMs - LeastHesitationMs));
        else Hide();
    }

    private void RunOut()
    {
        _speedMps = Spec.SpeedMps;
        if (_steering.Follow(_cover.RouteTo(_goal)) < ArrivedM || PhaseIsOver) StartRoaming();
    }

    private void ChangeCover()
    {
        if (_steering.Follow(_cover.RouteBehind(_row!)) < ArrivedM || PhaseIsOver) Hide();
    }

    private void StartRoaming() => (_phase, _goal) = (Phase.Roam, _body.Position);

    private void Hide() => Enter(Phase.Hide, (int)(1000 * _random.Between(Spec.HideMinS, Spec.HideMaxS)));

    private void Enter(Phase phase, int forMs) => (_phase, _phaseEndsMs) = (phase, _world.TimeMs + forMs);
}
