using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Learning;
using BioTrack.Core.Modes;
using BioTrack.Core.Navigation;
using BioTrack.Core.Perception;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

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

    private readonly VisionPrior _prior = new();
    private readonly LoadShedder _load = new();
    private readonly VisionPipeline _vision;
    private readonly StateEstimator _estimator;
    private readonly ModeManager _modes;
    private readonly DifferentialDrive _drive;
    private readonly Measurements _measurements = new();
    private readonly OperatorCommand _orders = new();
    private int _steerLeftMs, _settingsRevision = -1;

    public Robot(RobotSettings settings)
    {
        Settings = settings;
        Supervisor = new Supervisor(settings);
        _estimator = new StateEstimator(settings);
        _vision = new VisionPipeline(settings, _estimator.CameraModel, _measurements);
        _modes = new ModeManager(settings, _estimator, Dea);
        _drive = new DifferentialDrive(settings);
    }

    public IStageObserver? Observer { get; set; }

    public Mode Mode => _modes.Mode;

    public int LeftDutyPermille => _drive.Left.DutyPermille;

    public int RightDutyPermille => _drive.Right.DutyPermille;

    /// <param name="measured">Logged measurements, which stand in for the frame.</param>
    public void Tick(SensorInputs inputs, Measurements? measured = null)
    {
        Measurements seen = measured ?? _measurements;
        Prepare(inputs);
        _estimator.Predict(inputs, _prior);
        if (measured == null) _vision.See(inputs, _prior);
        Observer?.Finished(Stage.See);

        _estimator.Correct(seen);
        _drive.Observe(_estimator.Odometry);
        Observer?.Finished(Stage.Estimate);

        _modes.HeadingController.Begin(_drive.TurnRate, _load.SpeedFactor);
        if (_modes.Mode == Mode.Manual) ObeyHand();
        else if (_modes.Mode != Mode.Idle) _modes.Decide(seen, _drive.StalledMs);
        Observer?.Finished(Stage.Decide);

        Drive(inputs);
        Report(inputs, seen);
        Observer?.Finished(Stage.Drive);
    }

    /// <summary>Starts a chase afresh. Only the settings and the council's learning carry over.</summary>
    public void Arm(ArmedBy by)
    {
        Supervisor.Arm(by);
        _settingsRevision = -1;
        _load.Reset();
        _estimator.Reset();
        _modes.Start(Mode.Search);
        _drive.Reset();
        _orders.SpeedMmps = _orders.TurnDegps = 0;
        _orders.Armed = true;
        _orders.Steered = _orders.Stopped = false;
    }

    /// <summary>Hands an armed robot to a person until it is armed anew. False if it is not armed.</summary>
    public bool Steer(int speedMmps, int turnDegps)
    {
        if (Supervisor.ArmedBy == ArmedBy.Nobody) return false;
        _orders.SpeedMmps = Scalar.ToShort(speedMmps);
        _orders.TurnDegps = Scalar.ToShort(turnDegps);
        _steerLeftMs = SteerLapseMs;
        if (_modes.Mode != Mode.Manual) _modes.Start(Mode.Manual);
        _orders.Steered = true;
        return true;
    }

    /// <summary>Disarms. The duties are zero on return.</summary>
    public void Stop(StopReason reason)
    {
        Supervisor.Disarm(reason);
        _drive.Reset();
        _modes.Start(Mode.Idle);
        _orders.Stopped = true;
    }

    /// <summary>Lets the supervisor judge the link. It acts at once, without waiting for a tick.</summary>
    public void Supervise(LinkStatus link)
    {
        if (Supervisor.CheckLink(link)) Stop(Supervisor.Reason);
    }

    /// <summary>ESTMD's response at a pixel of the last frame, for pictures; 0 where ESTMD did not look.</summary>
    public int MotionResponseAt(int column, int row) => _vision.Motion.ResponseAt(column, row);

    private void Prepare(SensorInputs inputs)
    {
        _load.Note(inputs.LastTickMs);
        _prior.Hurried = _load.Overloaded;
        _prior.Watching = _modes.Watching;
        if (_settingsRevision == Settings.Revision) return;
        _settingsRevision = Settings.Revision;
        _estimator.Configure();
        _vision.Reset();
    }

    private void ObeyHand()
    {
        if (_steerLeftMs <= 0) return;
        _steerLeftMs -= _estimator.Odometry.ElapsedMs;
        _modes.HeadingController.SpeedMps = _orders.SpeedMmps * 0.001f;
        _modes.HeadingController.TurnRate = _orders.TurnDegps * Angle.Degree;
    }

    private void Drive(SensorInputs inputs)
    {
        Odometry odometry = _estimator.Odometry;
        Supervisor.Check(inputs, odometry.ElapsedMs, _drive.StalledMs, _modes.Mode != Mode.Manual);
        if (Supervisor.ArmedBy == ArmedBy.Nobody && _modes.Mode != Mode.Idle) _modes.Start(Mode.Idle);
        bool mayDrive = Supervisor.Reason == StopReason.None;
        if (mayDrive) _drive.Order(_modes.HeadingController.SpeedMps, _modes.HeadingController.TurnRate, odometry.Seconds);
        else _drive.Order(0, 0, odometry.Seconds);
    }

    private void Report(SensorInputs inputs, Measurements seen)
    {
        Telemetry.WriteInputs(inputs, _orders);
        MeasurementFields.Write(seen, Telemetry.Values);
        Telemetry.WriteEstimate(_estimator);
        Telemetry.WriteOutputs(_modes.Mode, _modes.Recover.Policy, Supervisor, _drive);
        _orders.Armed = _orders.Steered = _orders.Stopped = false;
    }
}
