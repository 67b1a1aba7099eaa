using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation;

/// <summary>
/// Runs the estimators in order: a prediction from the encoders, and then a correction from the frame.
/// </summary>
internal sealed class StateEstimator
{
    /// <summary>The sigma of the turn that slip adds for each metre driven, and for each radian turned.</summary>
    private const float SlipPerM = 0.18f, SlipPerTurn = 0.03f;

    /// <summary>Less slip than this is not worth measuring.</summary>
    private const float LeastSlip = 0.0005f;

    /// <summary>The brightness is averaged over this long, and far from the taught one beyond this factor.</summary>
    private const float BrightnessMs = 2000, BrightnessFactor = 1.6f;

    public readonly VisionPrior Prior = new();
    public readonly StateEstimate Output = new();

    private readonly int[] _settings;
    private readonly CameraModel _camera;
    private readonly Odometry _odometry;
    private readonly DriveEstimator _drive;
    private readonly CameraPoseEstimator _cameraPose;
    private readonly HorizonFilter _horizon;
    private readonly TargetEstimator _target;
    private readonly ObstacleMap _map;
    private float _brightness;
    private bool _wasBackingOff;

    public StateEstimator(RobotSettings settings, CameraModel camera)
    {
        _settings = settings.Values;
        _camera = camera;
        _odometry = new Odometry(settings, Output.Robot);
        _drive = new DriveEstimator(settings, Output.Drive);
        _cameraPose = new CameraPoseEstimator(camera);
        _horizon = new HorizonFilter(camera);
        _target = new TargetEstimator(settings, camera, _cameraPose.Pose, _horizon, Output.Target);
        _map = new ObstacleMap(camera, _cameraPose.Pose, Output.Obstacles);
    }

    public void Configure()
    {
        _drive.Configure();
        _target.Configure();
    }

    public void Reset()
    {
        _odometry.Reset();
        _drive.Reset();
        _cameraPose.Reset();
        _horizon.Reset();
        _target.Reset();
        _map.Clear();
        _brightness = 0;
        _wasBackingOff = false;
    }

    /// <summary>Follows the wheels, and writes what vision should expect of the frame.</summary>
    /// <param name="motors">What the tick before put out.</param>
    public void Predict(SensorInputs inputs, MotorOutput motors, ModeStatus mode)
    {
        RobotState robot = Output.Robot;
        _odometry.Update(inputs);
        _drive.Update(robot, motors, inputs.LastTickMs);
        _cameraPose.Update(robot, Output.Drive, inputs.FrameAgeMs);
        _horizon.Predict(robot.Seconds);

        CameraPose pose = _cameraPose.Pose;
        VisionPrior prior = Prior;
        float slip = (SlipPerM * Scalar.Abs(pose.TravelM)) + (SlipPerTurn * Scalar.Abs(pose.Turn));
        prior.ElapsedMs = robot.ElapsedMs;
        prior.TravelM = pose.TravelM;
        prior.MapPoints = Output.Obstacles.Count;
        prior.SlidePx = pose.Turn * _camera.FocalPx;
        prior.SlipSigmaPx = mode.Staring || slip < LeastSlip ? 0 : slip * _camera.FocalPx;
        prior.HorizonRow = _horizon.Row;
        prior.HorizonSlope = _horizon.Slope;
        prior.HorizonSigmaPx = Scalar.Root(_horizon.RowVariance);
        _target.Predict(prior, mode);

        // A back-off drives away from what it met.
        bool backingOff = mode.Mode == Mode.BackOff;
        if (backingOff && !_wasBackingOff)
            _map.AddContact(robot, motors.LeftPermille + motors.RightPermille > 0 ? -1 : 1);
        _wasBackingOff = backingOff;
    }

    public void Correct(Measurements seen, ModeStatus mode)
    {
        StateEstimate state = Output;
        if (seen.YawWeight != 0)
        {
            float angle = seen.YawError * seen.YawWeight * 0.0001f / _camera.FocalPx;
            _cameraPose.CorrectHeading(angle);
            _odometry.CorrectHeading(angle, _cameraPose.Pose.TravelM);
        }

        _map.Update(seen, state.Robot.ElapsedMs, _target.Decoys, state.Target);
        _target.Correct(seen, state.Robot, mode);
        state.HorizonRow = _horizon.Row;
        state.Roll = _horizon.Slope * _camera.FocalPx / _camera.RowFocalPx;
        state.Warnings = (_horizon.IsFarFromCalibration ? Warnings.Horizon : Warnings.None)
            | (UpdateExposure(seen.Brightness, state.Robot.ElapsedMs) ? Warnings.Exposure : Warnings.None)
            | (_drive.IsFarFromSettings() ? Warnings.WheelModel : Warnings.None);
    }

    /// <summary>Takes in a frame's brightness, which is 0 if there was none.</summary>
    private bool UpdateExposure(int brightness, int elapsedMs)
    {
        int taught = _settings[Setting.TaughtBrightness];
        if (_brightness == 0) _brightness = taught;
        if (brightness != 0) _brightness += (brightness - _brightness) * elapsedMs / (BrightnessMs + elapsedMs);
        return taught != 0 && (_brightness > BrightnessFactor * taught || BrightnessFactor * _brightness < taught);
    }
}
