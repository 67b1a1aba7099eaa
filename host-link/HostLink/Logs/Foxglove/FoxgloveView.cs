using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Foxglove;

/// <summary>
/// Works out from a log's entries the messages that show them in Foxglove or Lichtblick. It says only what has changed,
/// so a robot at rest adds nothing to its log.
/// </summary>
internal sealed class FoxgloveView
{
    private readonly List<(Topic, object)> _messages = [];
    private FoxgloveCamera? _camera;
    private FoxgloveTime _time = FoxgloveTime.Zero;
    private string[]? _roles;
    private TruthEntry? _truth;
    private long? _frameNs;
    private bool _showsEstimate;

    /// <summary>Where the robot was armed, which its odometry counts from. With no truth, that is the origin.</summary>
    private Placement _armedAt = new(0, 0, 0);
    private Placement? _believed;

    private FoxgloveCamera Camera => _camera ?? SetCamera(FoxgloveCamera.Of(null));

    /// <summary>Takes entries in the order that they are logged. The list is lent until the next call.</summary>
    public IReadOnlyList<(Topic Topic, object Message)> MessagesFor(LogEntry entry)
    {
        _messages.Clear();
        _time = FoxgloveTime.Of(entry.TimeNs);
        switch (entry)
        {
            case SceneEntry scene:
                Add(FoxgloveTopics.Arena, FoxgloveScene.Arena(scene, _time));
                Add(FoxgloveTopics.Transforms, new FrameTransforms([.. AtTheStart(scene)]));
                break;
            case SettingsEntry settings when FoxgloveCamera.Of(settings) is var camera && camera != _camera:
                SetCamera(camera);
                break;
            case TruthEntry truth:
                Show(truth);
                break;
            case TeamEntry team:
                Show(team);
                break;
            case FrameEntry:
                _frameNs = entry.TimeNs;
                break;
            case MotionEntry motion when motion.IsValid():
                Add(FoxgloveTopics.MotionImage, Camera.MotionImage(motion, _time));
                break;
            case TickEntry tick:
                Show(tick);
                break;
        }

        return _messages;
    }

    private static Placement Moved(Placement from, double aheadM, double leftM, double turnDeg)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(from.HeadingDeg));
        return new(
            from.XM + (aheadM * cos) - (leftM * sin), from.YM + (aheadM * sin) + (leftM * cos),
            from.HeadingDeg + turnDeg);
    }

    private void Add(Topic topic, object message) => _messages.Add((topic, message));

    private FrameTransform Transform(string frame, Placement place) => new(
        _time, FoxgloveScene.WorldFrame, frame, new(place.XM, place.YM, 0),
        FoxgloveQuaternion.OfHeading(place.HeadingDeg));

    private IEnumerable<FrameTransform> Transforms(string kind, IEnumerable<Placement> places) =>
        places.Select((place, index) => Transform(FoxgloveScene.BodyFrame(kind, index), place));

    /// <summary>A viewer opens a log before its first tick.</summary>
    private IEnumerable<FrameTransform> AtTheStart(SceneEntry scene) =>
        ((string[])[FoxgloveScene.TargetKind, FoxgloveScene.MoverKind]).SelectMany(
            kind => Transforms(kind, scene.Bodies.Where(body => body.Kind == kind).Select(body => body.Start)));

    private FoxgloveCamera SetCamera(FoxgloveCamera camera)
    {
        Add(FoxgloveTopics.CameraMount, camera.Mount(_time));
        Add(FoxgloveTopics.Calibration, camera.Calibration(_time));
        return _camera = camera;
    }

    private void ShowRobots(string[] roles)
    {
        if (_roles?.SequenceEqual(roles) != true)
            Add(FoxgloveTopics.Robots, FoxgloveScene.Robots(_roles = roles, _time));
    }

    private void Show(TruthEntry truth)
    {
        _truth = truth;
        ShowRobots(_roles ?? []);
        Add(FoxgloveTopics.Transforms, new FrameTransforms(
        [
            Transform(FoxgloveScene.RobotFrame(0), truth.Robot),
            .. Transforms(FoxgloveScene.TargetKind, truth.OtherTargets.Prepend(truth.Target)),
            .. Transforms(FoxgloveScene.MoverKind, truth.Movers),
        ]));
    }

    private void Show(TeamEntry team)
    {
        ShowRobots([.. team.Robots.Select(robot => robot.Role)]);
        Add(FoxgloveTopics.TeamTransforms, new FrameTransforms(
            [.. team.Robots.Select((robot, index) => Transform(FoxgloveScene.RobotFrame(index), robot.Pose)).Skip(1)]));
    }

    private void Show(TickEntry tick)
    {
        double Value(int field) => TickJson.InUnits(field, tick.Values[field]);
        ShowRobots(_roles ?? []);
        if ((tick.Values[Field.Orders] & Orders.Armed) != 0 && _truth is not null) _armedAt = _truth.Robot;
        Placement believed = Moved(_armedAt, Value(Field.X), Value(Field.Y), Value(Field.Heading));
        if (believed != _believed)
        {
            _believed = believed;
            Add(FoxgloveTopics.Pose, new PoseInFrame(_time, FoxgloveScene.WorldFrame, FoxglovePose.Of(believed)));
            if (_truth is null)
                Add(FoxgloveTopics.Transforms, new FrameTransforms([Transform(FoxgloveScene.RobotFrame(0), believed)]));
        }

        bool hasTarget = tick.Values[Field.HasTarget] != 0;
        if (hasTarget || _showsEstimate) Add(FoxgloveTopics.Estimate, FoxgloveScene.Estimate(tick, _time));
        _showsEstimate = hasTarget;
        if (_frameNs == tick.TimeNs) Add(FoxgloveTopics.Marks, Camera.Marks(tick, _time));
    }
}
