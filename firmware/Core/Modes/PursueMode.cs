using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Drives to meet the target, and goes on by the filter's prediction while it is briefly unseen.</summary>
internal sealed class PursueMode(
    RobotSettings settings, CameraModel camera, StateEstimate state, OccluderSelector occluders)
    : ModeController
{
    /// <summary>The lead keeps the target within this fraction of the view.</summary>
    private const float ViewFraction = 0.55f;

    /// <summary>It goes no nearer than this to something that has yet to move, and slows over this time.</summary>
    private const float StandOffM = 0.26f, ApproachS = 0.25f;

    /// <summary>This fraction of the bearing's rate is fed forward. All of it would pass on too much noise.</summary>
    private const float FeedForward = 0.5f;

    /// <summary>What stands this near to the target is not in the way to it.</summary>
    private const float ArrivalM = 0.14f;

    /// <summary>
    /// With nothing in the way, the target was lost to a detour or to distance, and this much more is allowed.
    /// </summary>
    private const int OpenCoastMs = 700;

    /// <summary>It holds this far inside the capture distance, since its range may be a tenth short.</summary>
    private const float InsideM = 0.035f;

    /// <summary>
    /// A target slower than this is approached gently. A faster one goes on for this long while the robot coasts.
    /// </summary>
    private const float RestingMps = 0.1f, AnticipationS = 0.25f;

    private const float NearestM = 0.1f;

    private readonly int[] _settings = settings.Values;
    private readonly CameraModel _camera = camera;
    private readonly StateEstimate _state = state;
    private readonly OccluderSelector _occluders = occluders;

    public override ModeEvent Step(NavigationGoal goal)
    {
        TargetState target = _state.Target;
        int overdueMs = target.UnseenMs - _settings[Setting.CoastMs];
        bool known = _settings[Setting.TargetColours] != 0;
        if (overdueMs > 0 && known && _occluders.TryTakeOccluder()) return ModeEvent.Hidden;
        if (overdueMs > 0 && (overdueMs > OpenCoastMs || !target.Approachable || target.RangeM < 2 * ArrivalM))
            return ModeEvent.Finished;

        Intercept(goal);
        if (!target.Approachable) goal.SpeedMps = (target.RangeM - StandOffM - _state.Drive.CoastM) / ApproachS;
        else if (!target.Confirmed || target.SpeedMps < RestingMps) goal.SpeedMps = HoldingSpeed();
        bool reached = target.Approachable && target.Seen && target.RangeM * 1000 <= _settings[Setting.CaptureMm];
        return reached ? ModeEvent.Reached : ModeEvent.None;
    }

    /// <summary>The speed that keeps the target a little inside the capture distance, without pushing it.</summary>
    public float HoldingSpeed()
    {
        TargetState target = _state.Target;
        RobotState robot = _state.Robot;

        // Without the filter the target's speed is not known, and it is taken to flee.
        float awayMps = _settings[Setting.UseHap] == 0 ? _settings[Setting.TargetSpeedMmps] * 0.001f
            : !target.Confirmed && target.SpeedMps < RestingMps / 2 ? 0
            : Scalar.Max((target.VelocityX * robot.Cos) + (target.VelocityY * robot.Sin), 0);
        float beyondM = target.RangeM - (_settings[Setting.CaptureMm] * 0.001f) + InsideM - _state.Drive.CoastM;
        return awayMps + ((beyondM + (awayMps * AnticipationS)) / ApproachS);
    }

    /// <summary>With full lead this is a collision course: it matches the target's sideways speed.</summary>
    public void Intercept(NavigationGoal goal)
    {
        TargetState target = _state.Target;
        RobotState robot = _state.Robot;
        DriveState drive = _state.Drive;
        float rangeM = Scalar.Max(target.RangeM, NearestM);
        float cos = (target.X - robot.X) / rangeM, sin = (target.Y - robot.Y) / rangeM;
        float acrossMps = (cos * target.VelocityY) - (sin * target.VelocityX);
        float bearingRate = (acrossMps - (((cos * robot.Sin) - (sin * robot.Cos)) * drive.SpeedMps)) / rangeM;

        // It aims at where the bearing will be when this order has had its effect.
        goal.Drive(
            Angle.Wrap(target.Direction + (bearingRate * (robot.UsualSeconds + drive.LagS))), rangeM - ArrivalM, 0);
        float lead = _settings[Setting.LeadPercent] * 10f * acrossMps / _settings[Setting.SpeedLimitMmps];
        float most = ViewFraction * _camera.HalfView;
        goal.Lead = Scalar.Clamp(lead, -most, most);
        goal.TurnRate = FeedForward * bearingRate;
    }
}
