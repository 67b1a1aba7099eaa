using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Media;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator;

/// <summary>A grey arena with bodies placed by hand. The robot stands at the centre and faces along +X.</summary>
internal sealed class TestScene
{
    public static readonly Paint Red = new(200, 35, 35), Yellow = new(235, 195, 30), Blue = new(30, 70, 190);

    private static readonly Backdrop Grey = NewGrey();

    private readonly Body[] _bodies;
    private readonly Camera _camera;
    private long _timeMs;

    /// <param name="toml">The scenario's keys.</param>
    public TestScene(string toml, params Body[] bodies)
    {
        Scenario scenario = Scenario(toml);
        Robot = new Chassis(scenario, default, _bodies = bodies, seed: 1);
        _camera = new Camera(scenario, bodies, Grey, seed: 1, sensorSeed: 1);
    }

    public Chassis Robot { get; }

    public static Scenario Scenario(string toml) => ScenarioFile.Parse($"version = 1\n{toml}", "mine.toml");

    public static Body Target(float x, float y) =>
        new(BodyKind.Target, new Vector3(0.12f, 0.08f, 0.08f), Yellow, Blue) { Pose = new Pose(new Vector2(x, y), 0) };

    /// <summary>Its long side faces the robot.</summary>
    public static Body Box(float x, float y) =>
        new(BodyKind.Box, new Vector3(0.3f, 0.2f, 0.25f), Red, Red)
        {
            Pose = new Pose(new Vector2(x, y), MathF.PI / 2),
        };

    public static ChaseResult Chase(Scenario scenario, int seed, string controller, int lingerMs = 0)
    {
        var world = new Simulation(scenario, seed);
        IController driver = ControllerCatalog.Create(controller, world);
        return BioTrack.Simulator.Chases.Chase.Run(
            world, driver, lingerMs: lingerMs, cancel: TestContext.Current.CancellationToken);
    }

    /// <summary>Null if it was lost.</summary>
    public byte[]? Frame()
    {
        byte[] frame = new byte[FrameFormat.Bytes];
        return _camera.Take(Robot, _bodies, _timeMs, frame) ? frame : null;
    }

    public void Drive(int leftPermille, int rightPermille, int forMs)
    {
        Robot.SetDuty(leftPermille, rightPermille);
        for (int step = 0; step < forMs; step++) Robot.Step(_timeMs++);
    }

    private static Backdrop NewGrey()
    {
        var image = new RgbImage(2, 1);
        Array.Fill(image.Pixels, (byte)128);
        return new Backdrop(image, null);
    }
}
