using System.Drawing;
using System.Numerics;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Firmware.Tests.Scenes;

/// <summary>
/// A whole robot in the least world that closes its loop: a grey void with boxes and one target, and wheels that do as
/// the settings promise, a tick late. Nothing collides unless a test says so.
/// </summary>
internal sealed class TestArena(TestSetup setup)
{
    private const float TickS = Robot.TickMs * 0.001f, FollowFraction = 0.7f;

    private float _leftMps, _rightMps, _leftWantedMps, _rightWantedMps;

    public Robot Robot { get; } = new(setup.Settings);
    public SensorInputs Inputs { get; } = new() { HasFrame = true, BatteryMillivolts = 15_000 };
    public Vector2 Position { get; private set; }
    public float Heading { get; private set; }
    public Vector2? Target { get; set; }
    public Vector2 TargetVelocity { get; set; }
    public List<RectangleF> Boxes { get; } = [];

    /// <summary>Whether the wheels are held, given the speed at which the robot would go forward.</summary>
    public Func<float, bool> Blocks { get; set; } = _ => false;

    /// <summary>Each mode as it was entered.</summary>
    public List<Mode> Modes { get; } = [];

    public float TargetRangeM => Vector2.Distance(Position, Target!.Value);

    public int this[int field] => Robot.Telemetry.Values[field];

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

    public void Sense()
    {
        setup.Camera.Configure(setup.Settings.Values);
        var picture = new Picture();
        DrawBoxes(picture, depthM => depthM >= AheadM);
        if (Target is { } target && AheadM > setup.Camera.TargetRadiusM + 0.01f)
        {
            float leftM = Vector2.Dot(target - Position, new Vector2(-Facing.Y, Facing.X));
            setup.Target(setup.Camera.ColumnOf(AheadM, leftM), AheadM - setup.Camera.TargetRadiusM, picture);
        }

        DrawBoxes(picture, depthM => depthM < AheadM);
        Inputs.Frame = picture.Frame();
    }

    public void Act()
    {
        if (Modes.Count == 0 || Modes[^1] != Robot.Mode) Modes.Add(Robot.Mode);
        _leftMps += FollowFraction * (_leftWantedMps - _leftMps);
        _rightMps += FollowFraction * (_rightWantedMps - _rightMps);
        (_leftWantedMps, _rightWantedMps) = (SpeedAt(this[Field.LeftDuty]), SpeedAt(this[Field.RightDuty]));
        if (Blocks((_leftMps + _rightMps) / 2)) _leftMps = _rightMps = 0;

        float grip = 1 - (setup[Setting.SlipPercent] * 0.01f);
        float turn = (_rightMps - _leftMps) * TickS * grip * 1000 / setup[Setting.WheelTrackMm];
        Heading += turn / 2;
        Position += Facing * ((_leftMps + _rightMps) / 2 * TickS * grip);
        Heading += turn / 2;
        Target += TargetVelocity * TickS;
        Inputs.LeftCount += (int)MathF.Round(_leftMps * TickS * setup[Setting.CountsPerMetre]);
        Inputs.RightCount += (int)MathF.Round(_rightMps * TickS * setup[Setting.CountsPerMetre]);
        Inputs.TimeMs += Robot.TickMs;
    }

    private Vector2 Facing => new(MathF.Cos(Heading), MathF.Sin(Heading));

    private float AheadM => Target is { } target ? Vector2.Dot(target - Position, Facing) : 0;

    private float SpeedAt(int duty) => Math.Sign(duty) * Math.Max(Math.Abs(duty) - setup[Setting.DeadBandPermille], 0)
        * setup[Setting.FullSpeedMmps] * 0.001f / (1000 - setup[Setting.DeadBandPermille]);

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
