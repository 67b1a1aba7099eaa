using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Drive;

/// <summary>Turns a speed and a rate of turn into two duties, and notices a stall.</summary>
internal sealed class DifferentialDrive(RobotSettings settings)
{
    public readonly WheelController Left = new(settings), Right = new(settings);

    /// <summary>The turn last ordered, in radians a second.</summary>
    public float TurnRate;

    public int StalledMs;

    private readonly int[] _settings = settings.Values;

    public void Reset()
    {
        Left.Reset();
        Right.Reset();
        TurnRate = StalledMs = 0;
    }

    public void Observe(Odometry odometry)
    {
        Left.Observe(odometry.LeftMps);
        Right.Observe(odometry.RightMps);
        StalledMs = Left.Stalled || Right.Stalled ? StalledMs + odometry.ElapsedMs : 0;
    }

    /// <summary>The turn comes first: speed gives way where a wheel would have to pass its best.</summary>
    public void Order(float speedMps, float turnRate, float seconds)
    {
        int[] settings = _settings;
        float turnLimit = settings[Setting.TurnLimitDegps] * Angle.Degree;
        float full = settings[Setting.FullSpeedMmps] * 0.001f;
        TurnRate = Scalar.Clamp(turnRate, -turnLimit, turnLimit);
        float spin = TurnRate * settings[Setting.WheelTrackMm] * 0.0005f, outward = speedMps < 0 ? -spin : spin;
        float best = Scalar.Min((full * Left.Strength) + outward, (full * Right.Strength) - outward);
        best = Scalar.Clamp(best, 0, settings[Setting.SpeedLimitMmps] * 0.001f);
        float speed = Scalar.Clamp(speedMps, -best, best);
        Left.Order(speed - spin, seconds);
        Right.Order(speed + spin, seconds);
    }
}
