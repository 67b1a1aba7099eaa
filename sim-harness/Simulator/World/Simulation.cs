using BioTrack.Simulator.World.Actors;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World;

/// <param name="Target">Its index in <see cref="Simulation.Targets"/>.</param>
/// <param name="Robot">The index of the robot that caught it.</param>
internal readonly record struct Capture(int Target, int Robot, long TimeMs);

/// <summary>
/// One arena with everything in it, stepped by the millisecond. It has no time limit and does not stop at a capture.
/// The same scenario, seed and motor commands give the same world, however the steps are divided.
/// </summary>
internal sealed class Simulation
{
    /// <summary>How often the targets and the movers move, and the lines of sight are judged.</summary>
    public const int ActorStepMs = 10;

    private const float RobotStepS = 0.001f;

    private readonly Route? _route;
    private readonly IActor?[] _targetActors;
    private readonly IActor[] _movers;
    private readonly List<int> _atLarge = [];
    private readonly List<Capture> _captures = [];

    /// <param name="backdrop">What the walls and the floor show; a generated texture if left out.</param>
    public Simulation(Scenario scenario, int seed, Backdrop? backdrop = null)
    {
        (scenario, Seed, Backdrop) = (scenario.For(seed), seed, backdrop ?? Backdrop.Generated(seed));
        if (scenario.BringUp.Teach) scenario = scenario with { Taught = BringUp.Settings(scenario, Backdrop, seed) };
        (Scenario, _route) = (scenario, Route.Of(scenario, seed));
        Layout layout = Layout.Draw(scenario, seed, _route);
        (Bodies, Targets) = (layout.Bodies, layout.Targets);
        Robots = [.. layout.Robots.Select((_, index) => new SimulatedRobot(scenario, layout, Backdrop, seed, index))];
        _targetActors = new IActor[Targets.Length];
        _movers =
        [
            .. Bodies.Where(body => body.Kind == BodyKind.Mover)
                .Select((mover, index) => new Mover(this, mover, new SeededRandom(seed, $"mover {index}"))),
        ];
        for (int index = 0; index < (scenario.Target.InTurn ? 1 : Targets.Length); index++) Release(index);
        UpdateSurroundings();
    }

    /// <summary>Raised every <see cref="ActorStepMs"/>, once everything has moved.</summary>
    public event Action? Stepped;

    /// <summary>As this seed draws it, with what the builder taught.</summary>
    public Scenario Scenario { get; }

    public int Seed { get; }
    public Backdrop Backdrop { get; }
    public long TimeMs { get; private set; }
    public SimulatedRobot[] Robots { get; }
    public Body[] Targets { get; }

    /// <summary>Everything but the robots, with every target.</summary>
    public Body[] Bodies { get; }

    /// <summary>The same without the targets that wait their turn, or that were caught and lifted out.</summary>
    public Body[] BodiesInArena { get; private set; } = [];

    /// <summary>The indices of the targets in the arena. The last to be caught stays.</summary>
    public IReadOnlyList<int> TargetsInArena => _atLarge;

    public IReadOnlyList<Capture> Captures => _captures;

    /// <summary>When the last of the targets was caught.</summary>
    public long? CapturedMs => _captures.Count == Targets.Length ? _captures[^1].TimeMs : null;

    // Most worlds have one robot. These are the first's.
    public Chassis Robot => Robots[0].Chassis;
    public Camera Camera => Robots[0].Camera;
    public Sight Sight => Robots[0].Sight;
    public Body Target => Sight.Target;

    public IEnumerable<Footprint> FixedObstacles => Bodies.Where(body => body.IsFixed).Select(body => body.Footprint);

    /// <summary>Sets the motor duties, from -1000 to 1000, after a delay. Commands act in the order given.</summary>
    public void Drive(int leftPermille, int rightPermille, int delayMs = 0, int robot = 0) =>
        Robots[robot].Command(TimeMs + delayMs, leftPermille, rightPermille);

    /// <summary>Takes a picture now, as YUYV. False if the frame was lost; the buffer is then untouched.</summary>
    public bool TakeFrame(Span<byte> frame, int robot = 0) => Robots[robot].TakeFrame(TimeMs, frame);

    public void Advance(long milliseconds)
    {
        for (long end = TimeMs + milliseconds; TimeMs < end;)
        {
            foreach (SimulatedRobot robot in Robots)
            {
                robot.Step(TimeMs);
                if (Robots.Length > 1) robot.Body.MoveTo(robot.Chassis.Pose, RobotStepS);
            }

            if (++TimeMs % ActorStepMs != 0) continue;
            foreach (int target in _atLarge) _targetActors[target]!.Step();
            foreach (IActor mover in _movers) mover.Step();
            foreach (SimulatedRobot robot in Robots) robot.UpdateSights(TimeMs, _atLarge);
            if (CapturedMs is null) NoteCapture();
            Stepped?.Invoke();
        }
    }

    /// <summary>One at a step. Another at the same moment is noted at the next.</summary>
    private void NoteCapture()
    {
        foreach (int target in _atLarge)
        {
            foreach (SimulatedRobot robot in Robots)
            {
                if (robot.Sights[target].CapturedMs is null) continue;
                _captures.Add(new Capture(target, robot.Index, TimeMs));
                if (CapturedMs is null) LiftOut(target);
                return;
            }
        }
    }

    private void LiftOut(int target)
    {
        _atLarge.Remove(target);
        if (Scenario.Target.InTurn)
        {
            Targets[target + 1].Pose = Layout.FreePose(this, Targets[target + 1], target + 1);
            Release(target + 1);
        }

        UpdateSurroundings();
    }

    private void Release(int index)
    {
        var random = new SeededRandom(Seed, index == 0 ? "target" : $"target {index}");
        _atLarge.Add(index);
        _targetActors[index] = _route is not null ? new RouteFollower(this, Targets[index], _route)
            : Scenario.Target.Behaviour == TargetBehaviour.Habits ? new HabitBehaviour(this, index, random)
            : new EvaderBehaviour(this, index, random);
    }

    private void UpdateSurroundings()
    {
        BodiesInArena =
            [.. Bodies.Where(body => body.Kind != BodyKind.Target || _atLarge.Contains(Array.IndexOf(Targets, body)))];
        foreach (SimulatedRobot robot in Robots)
            robot.Chassis.Surroundings = [.. BodiesInArena, .. Robots.Except([robot]).Select(other => other.Body)];
    }
}
