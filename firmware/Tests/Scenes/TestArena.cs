using System.Drawing;
using System.Numerics;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>
/// A whole robot in the least world that closes its loop: a grey void with boxes and one target, and wheels that do as
/// the settings promise, a little late. Nothing collides unless a test says so.
/// </summary>
internal sealed class TestArena(TestSetup setup)
{
    private const float StepS = TestMotor.StepMs * 0.001f;

    private readonly Random _jitter = new(1);

    public TestSetup Setup => setup;
    public TestMotor Left { get; } = new(setup);
    public TestMotor Right { get; } = new(setup);

    /// <summary>The mean interval between ticks, and how far each may be off it.</summary>
    public int TickMs { get; set; } = Robot.TickMs;
    public int JitterMs { get; set; }

    /// <summary>The time since the start, which no test's tampering with the robot's clock changes.</summary>
    public int NowMs { get; private set; }

    public Robot Robot { get; } = new(setup.Settings);
    public SensorInputs Inputs { get; } = new() { HasFrame = true, BatteryMillivolts = 15_000 };
    public Vector2 Position { get; private set; }
    public float Heading { get; private set; }
    public Vector2? Target { get; set; }
    public Vector2 TargetVelocity { get; set; }

    /// <summary>A second toy like the target, which never moves.</summary>
    public Vector2? LookAlike { get; set; }
    public List<RectangleF> Boxes { get; } = [];

    /// <summary>Whether the wheels are held, given the speed at which the robot would go forward.</summary>
    public Func<float, bool> Blocks { get; set; } = _ => false;

    /// <summary>Each mode as it was entered.</summary>
    public List<Mode> Modes { get; } = [];

    public float TargetRangeM => Vector2.Distance(Position, Target!.Value);

    public int this[int field] => Robot.Telemetry.Values[field];

    public static TestArena Armed(params (int Setting, int Value)[] changes)
    {
        var arena = new TestArena(new TestSetup(changes));
        arena.Robot.Arm(ArmedBy.Button);
        return arena;
    }

    public void Run(int ticks) => RunUntil(() => false, ticks);

    /// <summary>False if the ticks ran out first.</summary>
    public bool RunUntil(Func<bool> done, int ticks)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            Sense();
            Robot.Tick(Inputs);
            Act();
            if (done()) return true;
        }

        return false;
    }

    public void Reach(Mode mode, int ticks) =>
        Assert.True(RunUntil(() => Robot.Mode == mode, ticks), $"No {mode} in {string.Join(", ", Modes)}");

    /// <summary>As <see cref="Reach"/>, for ticks of any length.</summary>
    public void ReachWithin(Mode mode, int seconds) => Reach(mode, 1000 * seconds / TickMs);

    public void Sense()
    {
        setup.Camera.Configure(setup.Settings.Values);
        var picture = new Picture();
        DrawBoxes(picture, depthM => depthM >= AheadM);
        foreach (Vector2 toy in ((Vector2?[])[Target, LookAlike]).OfType<Vector2>().OrderByDescending(DepthOf))
            DrawToy(toy, picture);
        DrawBoxes(picture, depthM => depthM < AheadM);
        Inputs.Frame = picture.Frame();
    }

    public void Act()
    {
        if (Modes.Count == 0 || Modes[^1] != Robot.Mode) Modes.Add(Robot.Mode);
        Left.Order(this[Field.LeftDuty]);
        Right.Order(this[Field.RightDuty]);
        float grip = 1 - (setup[Setting.SlipPercent] * 0.01f);
        int steps = (TickMs + _jitter.Next(-JitterMs, JitterMs + 1)) / TestMotor.StepMs;
        for (int step = 0; step < steps; step++)
        {
            Left.Accelerate();
            Right.Accelerate();
            bool blocked = Blocks((Left.SpeedMps + Right.SpeedMps) / 2);
            Inputs.LeftCount += Left.Turn(blocked);
            Inputs.RightCount += Right.Turn(blocked);
            Heading += (Right.SpeedMps - Left.SpeedMps) * StepS * grip * 1000 / setup[Setting.WheelTrackMm];
            Position += Facing * ((Left.SpeedMps + Right.SpeedMps) / 2 * StepS * grip);
        }

        Target += TargetVelocity * (steps * StepS);
        Inputs.TimeMs += steps * TestMotor.StepMs;
        NowMs += steps * TestMotor.StepMs;
    }

    private Vector2 Facing => new(MathF.Cos(Heading), MathF.Sin(Heading));

    private float AheadM => Target is { } target ? DepthOf(target) : 0;

    private float DepthOf(Vector2 place) => Vector2.Dot(place - Position, Facing);

    private void DrawToy(Vector2 place, Picture picture)
    {
        float depthM = DepthOf(place), leftM = Vector2.Dot(place - Position, new Vector2(-Facing.Y, Facing.X));
        if (depthM > setup.Camera.TargetRadiusM + 0.01f)
            setup.Target(setup.Camera.ColumnOf(depthM, leftM), depthM - setup.Camera.TargetRadiusM, picture);
    }

    private void DrawBoxes(Picture picture, Func<float, bool> atDepth)
    {
        for (int column = 0; column < FrameFormat.Width && Boxes.Count > 0; column++)
        {
            // The ray is one metre long straight ahead, so lengths along it are depths.
            float slope = (CameraModel.MiddleColumn - column - 0.5f) / setup.Camera.FocalPx;
            Vector2 ray = Facing + (new Vector2(-Facing.Y, Facing.X) * slope);
            float depthM = Boxes.Min(box => Entry(box, ray));
            if (float.IsFinite(depthM) && atDepth(depthM)) setup.Box(column, column + 1, depthM, picture);
        }
    }

    private float Entry(RectangleF box, Vector2 ray)
    {
        Vector2 low = (new Vector2(box.Left, box.Top) - Position) / ray;
        Vector2 high = (new Vector2(box.Right, box.Bottom) - Position) / ray;
        Vector2 enters = Vector2.Min(low, high), leaves = Vector2.Max(low, high);
        float entry = Math.Max(enters.X, enters.Y);
        return entry > 0.01f && entry < Math.Min(leaves.X, leaves.Y) ? entry : float.PositiveInfinity;
    }
}
