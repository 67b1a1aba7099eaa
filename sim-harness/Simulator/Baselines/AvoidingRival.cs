using BioTrack.Core.Common;
using BioTrack.Core.Drive;
using BioTrack.Core.Estimation;
using BioTrack.Core.Modes;
using BioTrack.Core.Navigation;
using BioTrack.Core.Perception;
using BioTrack.Core.Settings;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The blob tracker in the place of the firmware's modes. It says where to go, and the firmware's own stages find the
/// obstacles, steer round them, control the wheels and back away from a stall.
/// </summary>
internal sealed class AvoidingRival : IController
{
    // What stands this near to the target is not in the way to it. A patch's width gives its range only roughly.
    private const float ArrivalM = 0.2f, LeastLookAheadM = 0.25f;

    // A detour turns the camera away from the target, so the robot goes on toward its last place for this long.
    private const int PersistsMs = 1200;

    private readonly BlobTracker _tracker = new();
    private readonly RivalDriver _driver;
    private readonly RivalView _view;
    private readonly ColourModel? _colours;

    private readonly VisionPipeline _vision;
    private readonly StateEstimator _estimator;
    private readonly BackOffMode _backOff;
    private readonly HeadingController _navigation;
    private readonly DifferentialDrive _drive;
    private readonly ModeStatus _status = new() { Mode = Mode.Search };
    private readonly NavigationGoal _goal = new();

    // Where and when the blob was last seen, in the frame of the firmware's odometry.
    private Vector2? _place;
    private int _seenMs;
    private float _side = 1;

    public AvoidingRival(Scenario scenario)
    {
        (_driver, _view, _colours) = (new RivalDriver(scenario), new RivalView(scenario), ColourModel.For(scenario));
        RobotSettings settings = scenario.NewSettings();
        var camera = new CameraModel();
        (_vision, _estimator) = (new VisionPipeline(settings, camera), new StateEstimator(settings, camera));
        _backOff = new BackOffMode(_estimator.Output);
        _navigation = new HeadingController(settings, _estimator.Output);
        _drive = new DifferentialDrive(settings, _estimator.Output.Drive);
        _vision.Reset();
        _estimator.Reset();
        camera.Configure(settings.Values);
        _vision.Configure();
        _estimator.Configure();
    }

    public float? Sighting => _tracker.Seen is { } patch ? _view.BearingOf(patch.Centre.X) : null;

    public Duties Tick(SensorInputs inputs)
    {
        _estimator.Predict(inputs, _drive.Output, _status);
        _vision.See(inputs, _estimator.Prior, staring: false, overloaded: false);
        _estimator.Correct(_vision.Output, _status);

        _driver.Update(inputs);
        if (inputs.HasFrame && _colours is not null) Look(_driver.Frame, _colours);
        if (!BacksOff()) ChooseGoal();

        _navigation.Update(_goal, speedFactor: 1);
        _drive.Apply(_navigation.Output, _estimator.Output.Robot.Seconds);
        return new Duties(_drive.Output.LeftPermille, _drive.Output.RightPermille);
    }

    private bool BacksOff()
    {
        if (_status.Mode != Mode.BackOff && _estimator.Output.Drive.StalledMs >= BackOffMode.AfterStalledMs)
        {
            _backOff.Enter(_status.Mode);
            _status.Mode = Mode.BackOff;
        }

        return _status.Mode == Mode.BackOff && _backOff.Step(_goal) == ModeEvent.None;
    }

    private void Look(RivalFrame frame, ColourModel colours)
    {
        float? heading = _tracker.Follow(frame, _view, colours);
        if (_tracker.Seen is { } patch)
        {
            RobotState robot = _estimator.Output.Robot;
            Vector2 direction = Planar.Direction(robot.Heading + heading!.Value - _driver.Heading);
            (_place, _seenMs) = (new Vector2(robot.X, robot.Y) + (direction * _view.RangeOf(patch)), frame.TimeMs);
        }
        else if (frame.TimeMs - _seenMs > PersistsMs || (heading is null && ToPlace()?.Length() < 2 * ArrivalM))
        {
            _place = null;
        }
    }

    private Vector2? ToPlace() => _place - new Vector2(_estimator.Output.Robot.X, _estimator.Output.Robot.Y);

    private void ChooseGoal()
    {
        _status.Mode = _place is null ? Mode.Search : Mode.Pursue;
        if (ToPlace() is not { } way)
        {
            _goal.Velocity(0, _side * _driver.SearchRate);
            return;
        }

        float rangeM = way.Length();
        _side = MathF.CopySign(1, Planar.Wrap(way.Angle() - _estimator.Output.Robot.Heading));
        _goal.Drive(way.Angle(), MathF.Max(rangeM - ArrivalM, MathF.Min(LeastLookAheadM, rangeM / 2)), side: 0);
    }
}
