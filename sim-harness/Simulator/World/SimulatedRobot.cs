using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>
/// One robot in a world: its chassis, its camera, the commands on their way, and what it can truly see.
/// </summary>
internal sealed class SimulatedRobot
{
    private readonly Queue<(long DueMs, int Left, int Right)> _commands = new();

    public SimulatedRobot(Scenario scenario, Layout layout, Backdrop backdrop, int seed, int index)
    {
        // Each robot has motors, noise and a clock of its own. The first has the world's seed, whatever the team.
        (Index, Seed) = (index, index == 0 ? seed : new SeededRandom(seed, $"robot {index}").Below(int.MaxValue));
        Chassis = new Chassis(scenario, layout.Robots[index], [], Seed);
        Camera = new Camera(scenario, layout.Bodies, backdrop, seed, Seed);
        Body = NewBody(scenario.Camera.Optics, Chassis.Pose);
        Sights =
            [.. layout.Targets.Select(target => new Sight(Chassis, target, layout.Bodies, scenario.Camera.Optics))];
        Sight = Sights[0];
    }

    /// <summary>Its place in the team, from 0.</summary>
    public int Index { get; }

    public int Seed { get; }
    public Chassis Chassis { get; }
    public Camera Camera { get; }

    /// <summary>What the other robots see and run into.</summary>
    public Body Body { get; }

    /// <summary>One for each of the world's targets.</summary>
    public Sight[] Sights { get; }

    /// <summary>Of the target that it is scored on: the nearest in view, or else the nearest.</summary>
    public Sight Sight { get; private set; }

    public void Command(long dueMs, int leftPermille, int rightPermille) =>
        _commands.Enqueue((dueMs, leftPermille, rightPermille));

    /// <summary>Moves on by one millisecond.</summary>
    public void Step(long timeMs)
    {
        while (_commands.TryPeek(out var command) && command.DueMs <= timeMs)
        {
            Chassis.SetDuty(command.Left, command.Right);
            _commands.Dequeue();
        }

        Chassis.Step(timeMs);
    }

    /// <param name="atLarge">The indices of the targets that are in the arena.</param>
    public void UpdateSights(long timeMs, List<int> atLarge)
    {
        Sight = Sights[atLarge[0]];
        foreach (int target in atLarge)
        {
            Sight sight = Sights[target];
            sight.Update(timeMs);
            if (sight != Sight && (sight.InView == Sight.InView ? sight.RangeM < Sight.RangeM : sight.InView))
                Sight = sight;
        }
    }

    /// <summary>Takes a picture now, as YUYV. False if the frame was lost; the buffer is then untouched.</summary>
    public bool TakeFrame(long timeMs, Span<byte> frame) => Camera.Take(Chassis, Chassis.Surroundings, timeMs, frame);

    /// <summary>A dark deck, and circuit boards that reach a little above the lens.</summary>
    private static Body NewBody(OpticsSpec optics, Pose pose)
    {
        const float AboveLensM = 0.02f, BoardsFraction = 0.75f;
        (Paint deck, Paint boards) = (new Paint(45, 45, 50), new Paint(30, 75, 55));
        float heightM = optics.HeightM + AboveLensM, deckM = Body.LowerFraction * heightM;
        Body body = new Body(BodyKind.Robot, new Vector3(new Vector2(2 * Chassis.RadiusM), heightM), deck, boards).As(
            Shape.Robot,
            [
                Part.Cylinder(0, Chassis.RadiusM, 0, deckM, deck),
                Part.Cylinder(0, BoardsFraction * Chassis.RadiusM, deckM, heightM, boards),
            ]);
        body.Pose = pose;
        return body;
    }
}
