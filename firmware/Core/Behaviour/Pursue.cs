using BioTrack.Core.Estimation;
using BioTrack.Core.Maths;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>Drives to meet the target, and goes on by the filter's prediction for a moment when it is not seen.</summary>
internal sealed class Pursue(RobotSettings settings, Beliefs beliefs, Pilot pilot)
{
    /// <summary>The lead keeps the target within this share of the view.</summary>
    private const float ViewShare = 0.65f;

    /// <summary>It goes no nearer than this to something that has yet to move.</summary>
    private const float StandOffM = 0.24f;

    private const float LagS = 0.2f;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;

    public Mode Step()
    {
        Beliefs beliefs = _beliefs;
        TargetTrack target = beliefs.Target;
        if (target.UnseenMs > _settings[Setting.CoastMs]) return Mode.Recover;
        Intercept();
        if (!beliefs.Scrutiny.Proven) _pilot.SpeedMps = Scalar.Clamp(4 * (beliefs.TargetRangeM - StandOffM), 0, _pilot.SpeedMps);
        return target.Seen && beliefs.Scrutiny.Proven && beliefs.TargetRangeM * 1000 <= _settings[Setting.CaptureMm] ? Mode.Captured : Mode.Pursue;
    }

    /// <summary>A collision course: the robot matches the target's speed across the line of sight.</summary>
    public void Intercept()
    {
        Beliefs beliefs = _beliefs;
        TargetTrack target = beliefs.Target;
        Odometry odometry = beliefs.Odometry;
        float rangeM = Scalar.Max(beliefs.TargetRangeM, 0.1f), x = beliefs.TargetX - odometry.X, y = beliefs.TargetY - odometry.Y;
        float acrossMps = ((x * target.VelocityY) - (y * target.VelocityX)) / rangeM;
        float ownAcrossMps = ((x * odometry.Sin) - (y * odometry.Cos)) * odometry.TravelM / (odometry.Seconds * rangeM);
        float swing = (acrossMps - ownAcrossMps) / rangeM, most = ViewShare * beliefs.Optics.HalfView;
        float lead = Scalar.Clamp(acrossMps * 10 * _settings[Setting.LeadPercent] / _settings[Setting.SpeedLimitMmps], -most, most);
        _pilot.Head(Angle.Wrap(beliefs.TargetDirection + (swing * LagS)), rangeM - 0.12f, lead);
        if (_pilot.Detour.Side == 0) _pilot.TurnRate += 0.5f * swing;
    }
}
