using System;
using BioTrack.Core.Behaviour;
using BioTrack.Core.Decision;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Reporting;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;

namespace BioTrack.Core;

/// <summary>The whole robot: senses in, duties and telemetry out. It reads no clock, does no I/O and allocates nothing.</summary>
internal sealed class Robot
{
    public const int TickMs = 100;

    /// <summary>An order by hand lapses after this long unless it is given again.</summary>
    public const int SteerLapseMs = 500;

    public readonly RobotSettings Settings;
    public readonly Telemetry Telemetry = new();
    public readonly Council Council = new(new LearningOptions());
    public readonly Supervisor Supervisor;

    private readonly Odometry _odometry;
    private readonly Wheels _wheels;
    private int _orders, _steerLeftMs;

    public Robot(RobotSettings settings)
    {
        Settings = settings;
        Supervisor = new Supervisor(settings);
        _odometry = new Odometry(settings);
        _wheels = new Wheels(settings);
    }

    public IStageObserver? Observer { get; set; }

    public Mode Mode { get; private set; }

    public int LeftDutyPermille => _wheels.Left.DutyPermille;

    public int RightDutyPermille => _wheels.Right.DutyPermille;

    /// <summary>Starts a chase afresh. Only the settings and the council's learning carry over.</summary>
    public void Arm(ArmedBy by)
    {
        Supervisor.Arm(by);
        _odometry.Reset();
        _wheels.Reset();
        Telemetry.Values[Field.ManualSpeedMmps] = Telemetry.Values[Field.ManualTurnDegps] = 0;
        Mode = Mode.Search;
        _orders = Orders.Armed;
    }

    /// <summary>Hands an armed robot to a person until it is armed anew. False if it is not armed.</summary>
    public bool Steer(int speedMmps, int turnDegps)
    {
        if (Supervisor.ArmedBy == ArmedBy.Nobody) return false;
        Telemetry.Values[Field.ManualSpeedMmps] = Telemetry.Short(speedMmps);
        Telemetry.Values[Field.ManualTurnDegps] = Telemetry.Short(turnDegps);
        _steerLeftMs = SteerLapseMs;
        Mode = Mode.Manual;
        _orders |= Orders.Steered;
        return true;
    }

    /// <summary>Disarms. The duties are zero on return.</summary>
    public void Stop(StopReason reason)
    {
        Supervisor.Disarm(reason);
        _wheels.Reset();
        Mode = Mode.Idle;
        _orders |= Orders.Stopped;
    }

    /// <param name="measured">A logged record whose measurements stand in for the frame.</param>
    public void Tick(Senses senses, int[]? measured = null)
    {
        int[] values = Telemetry.Values;
        Telemetry.Record(senses, _orders);
        _orders = 0;
        _odometry.Update(senses);
        if (measured != null) Array.Copy(measured, Field.Zone, values, Field.Zone, Field.Mode - Field.Zone);
        Observer?.Finished(Stage.See);
        Observer?.Finished(Stage.Estimate);

        bool steered = Mode == Mode.Manual && _steerLeftMs > 0;
        if (steered) _steerLeftMs -= _odometry.ElapsedMs;
        float speed = steered ? values[Field.ManualSpeedMmps] * 0.001f : 0;
        float turn = steered ? values[Field.ManualTurnDegps] * Angle.Degree : Mode == Mode.Search ? 1 : 0;
        Observer?.Finished(Stage.Decide);

        _wheels.Observe(_odometry);
        Supervisor.Check(senses, _odometry.ElapsedMs, _wheels.StalledMs, Mode != Mode.Manual);
        if (Supervisor.ArmedBy == ArmedBy.Nobody) Mode = Mode.Idle;
        if (Supervisor.Reason != StopReason.None) speed = turn = 0;
        _wheels.Order(speed, turn, _odometry.Seconds);
        values[Field.Mode] = (int)Mode;
        values[Field.ArmedBy] = (int)Supervisor.ArmedBy;
        values[Field.StopReason] = (int)Supervisor.Reason;
        values[Field.LeftDuty] = LeftDutyPermille;
        values[Field.RightDuty] = RightDutyPermille;
        values[Field.X] = Telemetry.Short(_odometry.X * 500);
        values[Field.Y] = Telemetry.Short(_odometry.Y * 500);
        values[Field.Heading] = Telemetry.Short(_odometry.Heading * (100 / Angle.Degree));
        Observer?.Finished(Stage.Drive);
    }

    /// <summary>ESTMD's response at a pixel of the last frame, for pictures. It is 0 where ESTMD did not look.</summary>
    public int MotionResponseAt(int column, int row) =>
        column == Telemetry.Values[Field.MotionColumn] && row == Settings.Values[Setting.HorizonRow]
            ? Telemetry.Values[Field.MotionResponse]
            : 0;
}
