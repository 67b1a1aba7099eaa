using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>
/// Looks all round. Known colours show in a single frame, so the first turn is one sweep; otherwise it turns and looks
/// for motion, view by view. After a full turn with nothing it picks a box to look behind.
/// </summary>
internal sealed class Search(RobotSettings settings, StateEstimator estimator, HeadingController controller, OccluderSelector occluders)
{
    /// <summary>Each step turns by this share of the view.</summary>
    private const float StepShare = 0.85f;

    /// <summary>Whether it looks for motion, view by view.</summary>
    public bool Stepping;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;
    private readonly OccluderSelector _occluders = occluders;
    private readonly StopAndStareScan _scan = new(settings, estimator, controller);
    private int _side;
    private float _turned;

    public bool Watching => Stepping && _scan.Watching;

    /// <param name="heading">Where to look first.</param>
    /// <param name="side">Which way to go on from there: 1 for left, -1 for right.</param>
    /// <param name="likely">Whether the target was just there, so that it deserves a longer look.</param>
    public void Begin(float heading, int side, bool likely)
    {
        _side = side;
        BeginTurn(_settings[Setting.TargetColours] == 0);
        _scan.Begin(heading, likely ? 2 : 1);
    }

    public Mode Step(Measurements seen)
    {
        _turned += _side * _estimator.Odometry.Turn;
        if (!Stepping) _controller.Spin(_side);
        else if (_scan.Step(seen)) return Mode.Search;
        else LookFurther(seen);
        if (_turned < Angle.Full - (Stepping ? 2.5f : 1) * _estimator.CameraModel.HalfView) return Mode.Search;

        if (_settings[Setting.UseEncircle] != 0 && _occluders.Pick() != null) return Mode.Encircle;
        if (!Stepping) _scan.Begin(_estimator.Odometry.Heading, 1);
        BeginTurn(!Stepping || _settings[Setting.TargetColours] == 0);
        return Mode.Search;
    }

    private void BeginTurn(bool stepping)
    {
        Stepping = stepping && _settings[Setting.UseEstmd] != 0;
        _turned = 0;
    }

    private void LookFurther(Measurements seen)
    {
        float step = StepShare * 2 * _estimator.CameraModel.HalfView;
        _scan.Begin(Angle.Wrap(_estimator.Odometry.Heading + (_side * step)), 1);
        _scan.Step(seen);
    }
}
