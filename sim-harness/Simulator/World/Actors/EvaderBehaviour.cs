using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Actors;

/// <summary>The target roams and flees; once chased it also makes for cover, to pass or to hide.</summary>
internal sealed class EvaderBehaviour(Simulation world, SeededRandom random) : IActor
{
    private const float FleeWeight = 1.5f;
    private const int MinRoamMs = 500, MaxRoamMs = 2000, GiveUpApproachMs = 8000;

    // A pass lasts at least this long, and after the second figure the target looks for the quickest way out.
    private const int ShortestPassMs = 500, LeaveCoverMs = 600;

    // In `hide`, the speed of the last stretch before cover foretells what follows, but not surely.
    private const float SlowArrivalFraction = 0.75f, SlowSpeedFraction = 0.6f, LastStretchM = 0.7f;
    private const float StopChanceIfSlow = 0.9f, StopChanceIfFast = 0.15f;
    private const float SettledM = 0.06f, FlushDistanceM = 0.3f;

    // The middle of a shadow moves with the pursuer, so a target that means to stop settles for this near to it.
    private const float DeepEnoughM = 0.25f;

    private readonly TargetSpec _spec = world.Scenario.Target;
    private readonly Body _body = world.Target;
    private readonly Steering _steering = new(world, world.Target, random);
    private readonly CoverPlanner _cover = new(world);
    private readonly Pauses _pauses = new(world.Scenario.Target, world.Seed);

    private Phase _phase = Phase.Roam;
    private long _phaseEndsMs;
    private Body? _row;
    private bool _arrivesSlowly, _meansToStop;
    private float _speedMps = world.Scenario.Target.SpeedMps;

    private enum Phase { Roam, Approach, Hide }

    private float PursuerDistanceM => world.Robot.Pose.DistanceTo(_body.Position);

    public void Step()
    {
        if (world.TimeMs % IActor.PlanMs == 0) Plan();
        Pose next = _steering.Next(_pauses.IsPaused(world.TimeMs) ? 0 : _speedMps);
        bool wouldShowTooSoon = _row is not null && world.Sight.HiddenForMs is > 0 and < ShortestPassMs
            && !world.Sight.WouldHide(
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
        bool leavesCover = _spec.Behaviour != TargetBehaviour.Wander && world.Sight.HiddenForMs >= LeaveCoverMs;
        if (leavesCover && _cover.WayOut() is { } wayOut)
        {
            HeadFor(wayOut);
            return;
        }

        Vector2 away = (_body.Position - world.Robot.Pose.Position).Unit();
        float fleeWeight = MathF.Max(0, 1 - (PursuerDistanceM / _spec.FleeDistanceM));
        _steering.Aim(_steering.Wander() + (away * fleeWeight * FleeWeight));

        // One that means to hide does not wait to be seen, or a quick robot would seldom let it reach cover.
        bool seeksCover = _spec.Behaviour == TargetBehaviour.Pass ? world.Sight.InView
            : _spec.Behaviour == TargetBehaviour.Hide && !world.Sight.Hidden;
        if (seeksCover && world.TimeMs >= _phaseEndsMs) StartApproach();
    }

    private void StartApproach()
    {
        _row = _cover.ChooseRow(_row);
        if (_row is null) return;
        bool mayHide = _spec.Behaviour == TargetBehaviour.Hide;
        _arrivesSlowly = mayHide && random.Chance(SlowArrivalFraction);
        _meansToStop = mayHide && random.Chance(_arrivesSlowly ? StopChanceIfSlow : StopChanceIfFast);
        Enter(Phase.Approach, GiveUpApproachMs);
    }

    private void Approach()
    {
        (Vector2 next, float leftM) = _cover.RouteBehind(_row!);
        HeadFor(next);
        if (_arrivesSlowly && leftM < LastStretchM) _speedMps *= SlowSpeedFraction;

        bool arrived = leftM < SettledM;
        if (_meansToStop && leftM < DeepEnoughM && world.Sight.HiddenForMs >= ShortestPassMs)
        {
            _speedMps = 0;
            Enter(Phase.Hide, (int)(1000 * random.Between(_spec.HideMinS, _spec.HideMaxS)) - world.Sight.HiddenForMs);
        }
        else if ((arrived && !(_meansToStop && world.Sight.Hidden))
            || world.TimeMs >= _phaseEndsMs
            || (!_meansToStop && world.Sight.HiddenForMs >= LeaveCoverMs))
        {
            StartRoaming();
        }
    }

    private void Hide()
    {
        bool flushed = world.Sight.InView || PursuerDistanceM < FlushDistanceM;
        if (flushed || world.TimeMs >= _phaseEndsMs) StartRoaming();
        else _speedMps = 0;
    }

    private void StartRoaming()
    {
        Enter(Phase.Roam, MinRoamMs + random.Below(MaxRoamMs - MinRoamMs));
        Roam();
    }

    private void HeadFor(Vector2 place) => _steering.Aim(place - _body.Position, _body.Pose.DistanceTo(place));

    private void Enter(Phase phase, int forMs) => (_phase, _phaseEndsMs) = (phase, world.TimeMs + forMs);
}
