using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>Drives to meet the target, and goes on by the filter's prediction while it is briefly unseen.</summary>
internal sealed class Pursue(RobotSettings settings, Beliefs beliefs, Pilot pilot)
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
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;

    public Mode Step()
    {
        Beliefs beliefs = _beliefs;
        if (beliefs.Target.UnseenMs > _settings[Setting.CoastMs]) return Mode.Recover;
        Intercept();
        if (beliefs.Scrutiny.Proven)
        {
            bool caught = beliefs.Target.Seen && beliefs.TargetRangeM * 1000 <= _settings[Setting.CaptureMm];
            return caught ? Mode.Captured : Mode.Pursue;
        }

        _pilot.SpeedMps = Scalar.Clamp(CreepGain * (beliefs.TargetRangeM - StandOffM), 0, _pilot.SpeedMps);
        return Mode.Pursue;
    }

    /// <summary>With full lead this is a collision course: it matches the target's sideways speed.</summary>
    public void Intercept()
    {
        Beliefs beliefs = _beliefs;
        TargetTrack target = beliefs.Target;
        Odometry odometry = beliefs.Odometry;
        float rangeM = Scalar.Max(beliefs.TargetRangeM, 0.1f);
        float cos = (beliefs.TargetX - odometry.X) / rangeM, sin = (beliefs.TargetY - odometry.Y) / rangeM;
        float acrossMps = (cos * target.VelocityY) - (sin * target.VelocityX);
        float ownAcrossMps = ((cos * odometry.Sin) - (sin * odometry.Cos)) * odometry.TravelM / odometry.Seconds;
        float swing = (acrossMps - ownAcrossMps) / rangeM, most = ViewShare * beliefs.Optics.HalfView;
        float lead = _settings[Setting.LeadPercent] * 0.01f * acrossMps / (_settings[Setting.SpeedLimitMmps] * 0.001f);
        float heading = Angle.Wrap(beliefs.TargetDirection + (swing * LagS));
        _pilot.Head(heading, rangeM - ArrivalM, Scalar.Clamp(lead, -most, most));
        if (_pilot.Detour.Side == 0) _pilot.TurnRate += SwingShare * swing;
    }
}
