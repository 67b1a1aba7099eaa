using BioTrack.Files;
using BioTrack.Simulator.World.Actors;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World;

/// <summary>
/// One arena with everything in it, stepped by the millisecond. It has no time limit and does not stop at a capture.
/// The same scenario, seed and motor commands give the same world, however the steps are divided.
/// </summary>
internal sealed class Simulation
{
    /// <summary>How often the target and the movers move, and the line of sight is judged.</summary>
    public const int ActorStepMs = 10;

    private readonly IActor[] _actors;
    private readonly Queue<(long DueMs, int Left, int Right)> _commands = new();

    /// <param name="backdrop">What the walls and the floor show; a generated texture if left out.</param>
    public Simulation(Scenario scenario, int seed, Backdrop? backdrop = null)
    {
        (scenario, Seed, Backdrop) = (scenario.For(seed), seed, backdrop ?? Backdrop.Generated(seed));
        Scenario = scenario.BringUp.Teach ? scenario with { Taught = BringUp.Settings(scenario, Backdrop, seed) } : scenario;
        Vector2[]? route = scenario.NeedsTracks ? RecordedRoute(scenario, seed) : null;
        Layout layout = Layout.Draw(scenario, seed, route?[0]);
        (Bodies, Target) = (layout.Bodies, layout.Target);
        Robot = new Chassis(scenario, layout.Robot, Bodies, seed);
        Sight = new Sight(Robot, Target, Bodies, scenario.Camera.Optics);
        Camera = new Camera(scenario, Bodies, Backdrop, seed);
        _actors =
        [
            route is null ? new EvaderBehaviour(this, new SeededRandom(seed, "target")) : new TrackFollower(this, route),
            .. Bodies.Where(body => body.Kind == BodyKind.Mover)
                .Select((mover, index) => new Mover(this, mover, new SeededRandom(seed, $"mover {index}"))),
        ];
    }

    /// <summary>Raised every <see cref="ActorStepMs"/>, once everything has moved.</summary>
    public event Action? Stepped;

    /// <summary>As this seed draws it, with what the builder taught.</summary>
    public Scenario Scenario { get; }

    public int Seed { get; }
    public Backdrop Backdrop { get; }
    public long TimeMs { get; private set; }
    public Chassis Robot { get; }
    public Camera Camera { get; }
    public Body Target { get; }

    /// <summary>Everything but the robot, the target included.</summary>
    public Body[] Bodies { get; }

    public Sight Sight { get; }

    public IEnumerable<Footprint> FixedObstacles => Bodies.Where(body => body.IsFixed).Select(body => body.Footprint);

    /// <summary>Sets the motor duties, from -1000 to 1000, after a delay. Commands act in the order given.</summary>
    public void Drive(int leftPermille, int rightPermille, int delayMs = 0) =>
        _commands.Enqueue((TimeMs + delayMs, leftPermille, rightPermille));

    public void Advance(long milliseconds)
    {
        for (long end = TimeMs + milliseconds; TimeMs < end;)
        {
            while (_commands.TryPeek(out var command) && command.DueMs <= TimeMs)
            {
                Robot.SetDuty(command.Left, command.Right);
                _commands.Dequeue();
            }

            Robot.Step(TimeMs++);
            if (TimeMs % ActorStepMs != 0) continue;
            foreach (IActor actor in _actors) actor.Step();
            Sight.Update(TimeMs);
            Stepped?.Invoke();
        }
    }

    /// <summary>Takes a picture now, as YUYV. False if the frame was lost; the buffer is then untouched.</summary>
    public bool TakeFrame(Span<byte> frame) => Camera.Take(Robot, Bodies, TimeMs, frame);

    private static Vector2[] RecordedRoute(Scenario scenario, int seed) =>
        scenario.Tracks?.Route(scenario.ArenaSizeM, new SeededRandom(seed, "tracks"))
        ?? throw new InputException(
            $"{scenario.Source}: its target follows recorded paths. Name their CSV with --tracks.");
}
