using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Drives to meet the target, and goes on by the filter's prediction while it is briefly unseen.</summary>
internal sealed class Pursue(RobotSettings settings, StateEstimator estimator, HeadingController controller)
{
    /// <summary>The lead keeps the target within this share of the view.</summary>
    private const float ViewShare = 0.65f;

    /// <summary>It goes no nearer than this to something that has yet to move.</summary>
    private const float StandOffM = 0.24f;

    private const float CreepGain = 4;

    /// <summary>It aims this far into the target's future, and turns with a share of the bearing's swing.</summary>
    private const float LagS = 0.2f, SwingShare = 0.5f;

    /// <summary>What stands this near to the target is not in the way to it.</summary>
    private const float ArrivalM = 0.12f;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;

    public Mode Step()
    {
        StateEstimator estimator = _estimator;
        if (estimator.Target.UnseenMs > _settings[Setting.CoastMs]) return Mode.Recover;
        Intercept();
        if (estimator.TrackConfirmation.Confirmed)
        {
            bool caught = estimator.Target.Seen && estimator.TargetRangeM * 1000 <= _settings[Setting.CaptureMm];
            return caught ? Mode.Captured : Mode.Pursue;
        }

        _controller.SpeedMps = Scalar.Clamp(CreepGain * (estimator.TargetRangeM - StandOffM), 0, _controller.SpeedMps);
        return Mode.Pursue;
    }

    /// <summary>With full lead this is a collision course: it matches the target's sideways speed.</summary>
    public void Intercept()
    {
        StateEstimator estimator = _estimator;
        TargetTrack target = estimator.Target;
        Odometry odometry = estimator.Odometry;
        float rangeM = Scalar.Max(estimator.TargetRangeM, 0.1f);
        float cos = (estimator.TargetX - odometry.X) / rangeM, sin = (estimator.TargetY - odometry.Y) / rangeM;
        float acrossMps = (cos * target.VelocityY) - (sin * target.VelocityX);
        float ownAcrossMps = ((cos * odometry.Sin) - (sin * odometry.Cos)) * odometry.TravelM / odometry.Seconds;
        float swing = (acrossMps - ownAcrossMps) / rangeM, most = ViewShare * estimator.CameraModel.HalfView;
        float lead = _settings[Setting.LeadPercent] * 0.01f * acrossMps / (_settings[Setting.SpeedLimitMmps] * 0.001f);
        float heading = Angle.Wrap(estimator.TargetDirection + (swing * LagS));
        _controller.Head(heading, rangeM - ArrivalM, Scalar.Clamp(lead, -most, most));
        if (_controller.ObstacleAvoidance.Side == 0) _controller.TurnRate += SwingShare * swing;
    }
}
