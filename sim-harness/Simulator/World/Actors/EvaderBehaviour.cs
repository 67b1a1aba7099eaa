using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Actors;

/// <summary>The target roams and flees; once chased it also makes for cover, to pass or to hide.</summary>
internal sealed class EvaderBehaviour : IActor
{
    private const int MinRoamMs = 500, MaxRoamMs = 2000, GiveUpApproachMs = 8000;

    // A pass lasts at least this long, and after the second figure the target looks for the quickest way out.
    private const int ShortestPassMs = 500, LeaveCoverMs = 600;

    // In `hide`, the speed of the last stretch before cover foretells what follows, but not surely.
    private const float SlowArrivalFraction = 0.75f, SlowSpeedFraction = 0.6f, LastStretchM = 0.7f;
    private const float StopChanceIfSlow = 0.9f, StopChanceIfFast = 0.15f;
    private const float SettledM = 0.06f;

    // The middle of a shadow moves with the pursuer, so a target that means to stop settles for this near to it.
    private const float DeepEnoughM = 0.25f;

    private readonly Simulation _world;
    private readonly SeededRandom _random;
    private readonly TargetSpec _spec;
    private readonly Body _body;
    private readonly Pursuers _pursuers;
    private readonly Steering _steering;
    private readonly CoverPlanner _cover;
    private readonly Pauses _pauses;

    private Phase _phase = Phase.Roam;
    private long _phaseEndsMs;
    private Body? _row;
    private bool _arrivesSlowly, _meansToStop;
    private float _speedMps;

    public EvaderBehaviour(Simulation world, int target, SeededRandom random)
    {
        (_world, _random, _spec, _body) = (world, random, world.Scenario.Target, world.Targets[target]);
        (_pursuers, _steering) = (new Pursuers(world, target), new Steering(world, _body, random));
        (_cover, _pauses) = (new CoverPlanner(world, _body, _pursuers), new Pauses(_spec, world.Seed + target));
        _speedMps = _spec.SpeedMps;
    }

    private enum Phase { Roam, Approach, Hide }

    private Sight Sight => _pursuers.Nearest;

    public void Step()
    {
        if (_world.TimeMs % IActor.PlanMs == 0) Plan();
        Pose next = _steering.Next(_pauses.IsPaused(_world.TimeMs) ? 0 : _speedMps);
        bool wouldShowTooSoon = _row is not null && Sight.HiddenForMs is > 0 and < ShortestPassMs
            && !Sight.WouldHide(
                new Footprint(next.Position, Planar.Direction(next.Heading), _body.Footprint.HalfSize));
        _body.MoveTo(wouldShowTooSoon ? _body.Pose : next, IActor.StepS);
    }

    private void Plan()
    {
        _speedMps = _spec.SpeedMps;
        switch (_phase)
        {
            case Phase.Roam: Roam(); break;
            case Phase.Approach: Approach(); break;
            case Phase.Hide: Hide(); break;
        }
    }

    private void Roam()
    {
        bool leavesCover = _spec.Behaviour != TargetBehaviour.Wander && Sight.HiddenForMs >= LeaveCoverMs;
        if (leavesCover && _cover.WayOut() is { } wayOut)
        {
            _steering.HeadFor(wayOut);
            return;
        }

        _steering.Aim(_steering.Wander() + _pursuers.Repulsion());

        // One that means to hide does not wait to be seen, or a quick robot would seldom let it reach cover.
        bool seeksCover = _spec.Behaviour == TargetBehaviour.Pass ? _pursuers.HaveItInView
            : _spec.Behaviour == TargetBehaviour.Hide && !Sight.Hidden;
        if (seeksCover && _world.TimeMs >= _phaseEndsMs) StartApproach();
    }

    private void StartApproach()
    {
        _row = _cover.ChooseRow(_row);
        if (_row is null) return;
        bool mayHide = _spec.Behaviour == TargetBehaviour.Hide;
        _arrivesSlowly = mayHide && _random.Chance(SlowArrivalFraction);
        _meansToStop = mayHide && _random.Chance(_arrivesSlowly ? StopChanceIfSlow : StopChanceIfFast);
        Enter(Phase.Approach, GiveUpApproachMs);
    }

    private void Approach()
    {
        (Vector2 next, float leftM) = _cover.RouteBehind(_row!);
        _steering.HeadFor(next);
        if (_arrivesSlowly && leftM < LastStretchM) _speedMps *= SlowSpeedFraction;

        bool arrived = leftM < SettledM;
        if (_meansToStop && leftM < DeepEnoughM && Sight.HiddenForMs >= ShortestPassMs)
        {
            _speedMps = 0;
            Enter(Phase.Hide, (int)(1000 * _random.Between(_spec.HideMinS, _spec.HideMaxS)) - Sight.HiddenForMs);
        }
        else if ((arrived && !(_meansToStop && Sight.Hidden))
            || _world.TimeMs >= _phaseEndsMs
            || (!_meansToStop && Sight.HiddenForMs >= LeaveCoverMs))
        {
            StartRoaming();
        }
    }

    private void Hide()
    {
        if (_pursuers.FlushItOut || _world.TimeMs >= _phaseEndsMs) StartRoaming();
        else _speedMps = 0;
    }

    private void StartRoaming()
    {
        Enter(Phase.Roam, MinRoamMs + _random.Below(MaxRoamMs - MinRoamMs));
        Roam();
    }

    private void Enter(Phase phase, int forMs) => (_phase, _phaseEndsMs) = (phase, _world.TimeMs + forMs);
}
