using BioTrack.Core.Common;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>Works back from the robot's present pose to the lens's at the time of the frame.</summary>
internal sealed class CameraPoseEstimator(CameraModel camera)
{
    private const int OldestFrameMs = 600;

    /// <summary>
    /// The sigma of a frame's time stamp, in which a rolling shutter and the exposure both have a part.
    /// </summary>
    private const float TimingSigmaS = 0.006f;

    /// <summary>The sigma of a turn that is interpolated within a tick, as a fraction of the change in it.</summary>
    private const float InterpolationSigma = 0.1f;

    public readonly CameraPose Pose = new();

    private readonly CameraModel _camera = camera;
    private float _travelSinceM, _previousTurnRate;

    public void Reset() => Pose.Heading = Pose.AgeS = _travelSinceM = _previousTurnRate = 0;

    public void Update(RobotState robot, DriveState drive, int frameAgeMs)
    {
        CameraPose pose = Pose;
        float ageS = (frameAgeMs < 0 ? 0 : frameAgeMs > OldestFrameMs ? OldestFrameMs : frameAgeMs) * 0.001f;
        float seconds = robot.Seconds, meanRate = robot.Turn / seconds, change = drive.TurnRate - meanRate;

        // Within the tick the rate of turn is taken to change evenly. Before it, the last tick's mean holds.
        float within = ageS < seconds ? ageS : seconds, part = within * (1 - (within / seconds));
        float turnSince = (within * meanRate) + (part * change) + ((ageS - within) * _previousTurnRate);
        float heading = Angle.Wrap(robot.Heading - turnSince), backM = robot.TravelM * ageS / seconds;
        float timing = TimingSigmaS * meanRate;
        float interpolation =
            InterpolationSigma * ((part * change) + ((ageS - within) * (meanRate - _previousTurnRate)));
        pose.HeadingVariance = (timing * timing) + (interpolation * interpolation);
        _previousTurnRate = meanRate;

        pose.Seconds = Scalar.Max(seconds - ageS + pose.AgeS, 0.001f);
        pose.AgeS = ageS;
        pose.Turn = Angle.Wrap(heading - pose.Heading);
        pose.Heading = heading;
        float cos = pose.Cos = Angle.Cos(heading), sin = pose.Sin = Angle.Sin(heading);
        pose.X = robot.X - (backM * 0.5f * (cos + robot.Cos)) + (_camera.AheadM * cos);
        pose.Y = robot.Y - (backM * 0.5f * (sin + robot.Sin)) + (_camera.AheadM * sin);
        pose.TravelM = robot.TravelM - backM + _travelSinceM;
        _travelSinceM = backM;
    }

    /// <summary>Adds a small turn that the encoders missed.</summary>
    public void CorrectHeading(float angle)
    {
        CameraPose pose = Pose;
        float cos = pose.Cos;
        pose.Turn += angle;
        pose.Heading = Angle.Wrap(pose.Heading + angle);
        pose.Cos -= angle * pose.Sin;
        pose.Sin += angle * cos;
    }
}
