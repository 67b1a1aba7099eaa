using System;
using BioTrack.Core.Behaviour;
using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Learning;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Core.Vision;

namespace BioTrack.Core;

/// <summary>
/// The whole robot: senses in, duties and telemetry out.
/// It reads no clock, does no I/O and allocates nothing.
/// </summary>
internal sealed class Robot
{
    public const int TickMs = 100;

    /// <summary>An order by hand lapses after this long unless it is given again.</summary>
    public const int SteerLapseMs = 500;

    public readonly RobotSettings Settings;
    public readonly TelemetryWriter Telemetry = new();
    public readonly DeaEnsemble Dea = new(new LearningOptions());
    public readonly Supervisor Supervisor;

    private readonly Gaze _gaze = new();
    private readonly Workload _workload = new();
    private readonly Eye _eye;
    private readonly Beliefs _beliefs;
    private readonly Mind _mind;
    private readonly Wheels _wheels;
    private int _orders, _steerLeftMs, _settingsRevision = -1;

    public Robot(RobotSettings settings)
    {
        Settings = settings;
        Supervisor = new Supervisor(settings);
        _beliefs = new Beliefs(settings);
        _eye = new Eye(settings, _beliefs.Optics, Telemetry);
        _mind = new Mind(settings, _beliefs, Dea);
        _wheels = new Wheels(settings);
    }

    public IStageObserver? Observer { get; set; }

    public Mode Mode => _mind.Mode;

    public int LeftDutyPermille => _wheels.Left.DutyPermille;

    public int RightDutyPermille => _wheels.Right.DutyPermille;

    /// <param name="measured">A logged record whose measurements stand in for the frame.</param>
    public void Tick(SensorInputs senses, int[]? measured = null)
    {
        int[] values = Telemetry.Values;
        Prepare(senses);
        _beliefs.Predict(senses, _gaze);
        if (measured == null) _eye.See(senses, _gaze);
        else Array.Copy(measured, Field.Zone, values, Field.Zone, Field.Mode - Field.Zone);
        Observer?.Finished(Stage.See);

        _beliefs.Correct(values);
        _wheels.Observe(_beliefs.Odometry);
        Observer?.Finished(Stage.Estimate);

        _mind.Pilot.Begin(_wheels.TurnRate, _workload.Pace);
        if (_mind.Mode == Mode.Manual) ObeyHand(values);
        else if (_mind.Mode != Mode.Idle) _mind.Decide(values, _wheels.StalledMs);
        Observer?.Finished(Stage.Decide);

        Drive(senses);
        Report(values);
        Observer?.Finished(Stage.Drive);
    }

    /// <summary>Starts a chase afresh. Only the settings and the council's learning carry over.</summary>
    public void Arm(ArmedBy by)
    {
        Supervisor.Arm(by);
        _settingsRevision = -1;
        _workload.Reset();
        _beliefs.Reset();
        _mind.Start(Mode.Search);
        _wheels.Reset();
        Telemetry.Values[Field.ManualSpeedMmps] = Telemetry.Values[Field.ManualTurnDegps] = 0;
        _orders = Orders.Armed;
    }

    /// <summary>Hands an armed robot to a person until it is armed anew. False if it is not armed.</summary>
    public bool Steer(int speedMmps, int turnDegps)
    {
        if (Supervisor.ArmedBy == ArmedBy.Nobody) return false;
        Telemetry.Values[Field.ManualSpeedMmps] = Scalar.ToShort(speedMmps);
        Telemetry.Values[Field.ManualTurnDegps] = Scalar.ToShort(turnDegps);
        _steerLeftMs = SteerLapseMs;
        if (_mind.Mode != Mode.Manual) _mind.Start(Mode.Manual);
        _orders |= Orders.Steered;
        return true;
    }

    /// <summary>Disarms. The duties are zero on return.</summary>
    public void Stop(StopReason reason)
    {
        Supervisor.Disarm(reason);
        _wheels.Reset();
        _mind.Start(Mode.Idle);
        _orders |= Orders.Stopped;
    }

    /// <summary>Lets the supervisor judge the link. It acts at once, without waiting for a tick.</summary>
    public void Supervise(LinkStatus link)
    {
        if (Supervisor.CheckLink(link)) Stop(Supervisor.Reason);
    }

    /// <summary>ESTMD's response at a pixel of the last frame, for pictures; 0 where ESTMD did not look.</summary>
    public int MotionResponseAt(int column, int row) => _eye.Motion.ResponseAt(column, row);

    private void Prepare(SensorInputs senses)
    {
        Telemetry.Record(senses, _orders);
        _orders = 0;
        _workload.Note(senses.LastTickMs);
        _gaze.Hurried = _workload.Hurried;
        _gaze.Watching = _mind.Watching;
        if (_settingsRevision == Settings.Revision) return;
        _settingsRevision = Settings.Revision;
        _beliefs.Configure();
        _eye.Reset();
    }

    private void ObeyHand(int[] values)
    {
        if (_steerLeftMs <= 0) return;
        _steerLeftMs -= _beliefs.Odometry.ElapsedMs;
        _mind.Pilot.SpeedMps = values[Field.ManualSpeedMmps] * 0.001f;
        _mind.Pilot.TurnRate = values[Field.ManualTurnDegps] * Angle.Degree;
    }

    private void Drive(SensorInputs senses)
    {
        Odometry odometry = _beliefs.Odometry;
        Supervisor.Check(senses, odometry.ElapsedMs, _wheels.StalledMs, _mind.Mode != Mode.Manual);
        if (Supervisor.ArmedBy == ArmedBy.Nobody && _mind.Mode != Mode.Idle) _mind.Start(Mode.Idle);
        bool mayDrive = Supervisor.Reason == StopReason.None;
        if (mayDrive) _wheels.Order(_mind.Pilot.SpeedMps, _mind.Pilot.TurnRate, odometry.Seconds);
        else _wheels.Order(0, 0, odometry.Seconds);
    }

    private void Report(int[] values)
    {
        values[Field.Mode] = (int)_mind.Mode;
        values[Field.Policy] = (int)_mind.Recover.Policy;
        values[Field.ArmedBy] = (int)Supervisor.ArmedBy;
        values[Field.StopReason] = (int)Supervisor.Reason;
        values[Field.LeftDuty] = _wheels.Left.DutyPermille;
        values[Field.RightDuty] = _wheels.Right.DutyPermille;
        _beliefs.Report(values);
    }
}
