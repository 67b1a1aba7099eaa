using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Learning;
using BioTrack.Core.Modes;
using BioTrack.Core.Navigation;
using BioTrack.Core.Perception;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;

namespace BioTrack.Core;

/// <summary>
/// The whole robot: inputs in, duties and telemetry out. It reads no clock, does no I/O and allocates nothing.
/// </summary>
internal sealed class Robot
{
    /// <summary>The usual interval between ticks. Every stage works from the real one.</summary>
    public const int TickMs = 100;

    public const int SteerLapseMs = OperatorCommand.SteerTimeoutMs;

    public readonly RobotSettings Settings;
    public readonly TelemetryWriter Telemetry = new();
    public readonly DeaEnsemble Dea;
    public readonly Supervisor Supervisor;

    private readonly OperatorCommand _orders = new();
    private readonly CameraModel _camera = new();
    private readonly LoadShedder _load = new();
    private readonly VisionPipeline _vision;
    private readonly StateEstimator _estimator;
    private readonly ModeManager _modes;
    private readonly HeadingController _navigation;
    private readonly DifferentialDrive _drive;
    private int _settingsRevision;

    public Robot(RobotSettings settings)
    {
        Settings = settings;
        Dea = new DeaEnsemble(settings);
        Supervisor = new Supervisor(settings);
        _vision = new VisionPipeline(settings, _camera);
        _estimator = new StateEstimator(settings, _camera);
        _modes = new ModeManager(settings, _camera, _estimator.Output, _orders, Dea);
        _navigation = new HeadingController(settings, _estimator.Output);
        _drive = new DifferentialDrive(settings, _estimator.Output.Drive);
        Reset();
    }

    public IStageObserver? Observer { get; set; }

    public Mode Mode => _modes.Status.Mode;

    public int LeftDutyPermille => _drive.Output.LeftPermille;

    public int RightDutyPermille => _drive.Output.RightPermille;

    /// <summary>
    /// inputs → prediction → measurements → estimate → mode → motion command → supervisor → motors → telemetry
    /// </summary>
    /// <param name="logged">Measurements from a log, which stand in for the frame.</param>
    public void Tick(SensorInputs inputs, Measurements? logged = null)
    {
        StateEstimate state = _estimator.Output;
        Measurements seen = logged ?? _vision.Output;
        if (_settingsRevision != Settings.Revision) Configure();
        _load.Note(inputs.LastTickMs);

        _estimator.Predict(inputs, _drive.Output, _modes.Status);
        if (logged == null) _vision.See(inputs, _estimator.Prior, _modes.Status.Staring, _load.Overloaded);
        Observer?.Finished(Stage.See);

        _estimator.Correct(seen, _modes.Status);
        Observer?.Finished(Stage.Estimate);

        _modes.Update(seen.MotionResponse != 0);
        _navigation.Update(_modes.Goal, _load.SpeedFactor);
        Observer?.Finished(Stage.Decide);

        Supervisor.Check(inputs, state.Robot.ElapsedMs, state.Drive.StalledMs, Mode != Mode.Manual);
        if (Supervisor.Reason == StopReason.None) _drive.Apply(_navigation.Output, state.Robot.Seconds);
        else _drive.Stop();
        if (Supervisor.ArmedBy == ArmedBy.Nobody && Mode != Mode.Idle) _modes.Start(Mode.Idle);

        Telemetry.WriteInputs(inputs, _orders, seen);
        Telemetry.WriteEstimate(state);
        Telemetry.WriteOutputs(_modes.Status, Supervisor.ArmedBy, Supervisor.Reason, _drive.Output);
        _orders.Armed = _orders.Steered = _orders.Stopped = false;
        Observer?.Finished(Stage.Drive);
    }

    /// <summary>Starts a chase afresh. Only the settings and DEA's learning carry over.</summary>
    public void Arm(ArmedBy by)
    {
        Supervisor.Arm(by);
        Reset();
        _modes.Start(Mode.Search);
        _orders.SpeedMmps = _orders.TurnDegps = 0;
        _orders.Steered = _orders.Stopped = false;
        _orders.Armed = true;
    }

    /// <summary>Hands an armed robot to a person until it is armed anew. False if it is not armed.</summary>
    public bool Steer(int speedMmps, int turnDegps)
    {
        if (Supervisor.ArmedBy == ArmedBy.Nobody) return false;
        _orders.SpeedMmps = Scalar.ToShort(speedMmps);
        _orders.TurnDegps = Scalar.ToShort(turnDegps);
        _orders.Steered = true;
        if (Mode != Mode.Manual) _modes.Start(Mode.Manual);
        return true;
    }

    /// <summary>Disarms. The duties are zero on return.</summary>
    public void Stop(StopReason reason)
    {
        Supervisor.Disarm(reason);
        _drive.Stop();
        _modes.Start(Mode.Idle);
        _orders.Stopped = true;
    }

    /// <summary>Lets the supervisor judge the link. It acts at once, without waiting for a tick.</summary>
    public void Supervise(LinkStatus link)
    {
        if (Supervisor.CheckLink(link)) Stop(Supervisor.Reason);
    }

    /// <summary>ESTMD's response at a pixel of the last frame, for pictures; 0 where ESTMD did not look.</summary>
    public int MotionResponseAt(int column, int row) => _vision.MotionResponseAt(column, row);

    private void Reset()
    {
        _settingsRevision = Settings.Revision - 1;
        _load.Reset();
        _vision.Reset();
        _estimator.Reset();
        _navigation.Reset();
        _drive.Stop();
    }

    private void Configure()
    {
        _settingsRevision = Settings.Revision;
        _camera.Configure(Settings.Values);
        _vision.Configure();
        _estimator.Configure();
    }
}
