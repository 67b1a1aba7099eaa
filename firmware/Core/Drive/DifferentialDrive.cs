using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Drive;

/// <summary>Mixes a speed and a rate of turn into two duties.</summary>
internal sealed class DifferentialDrive(RobotSettings settings, DriveState model)
{
    public readonly MotorOutput Output = new();

    private readonly int[] _settings = settings.Values;
    private readonly MotorModel _left = model.Left, _right = model.Right;

    public void Stop() => Output.LeftPermille = Output.RightPermille = 0;

    /// <summary>The turn comes first: speed gives way where a wheel would have to pass its best.</summary>
    public void Apply(MotionCommand command, float seconds)
    {
        int[] settings = _settings;
        MotorOutput output = Output;
        float turnLimit = settings[Setting.TurnLimitDegps] * Angle.Degree,
            fullMps = settings[Setting.FullSpeedMmps] * 0.001f;
        float spinMps =
            Scalar.Clamp(command.TurnRate, -turnLimit, turnLimit) * settings[Setting.WheelTrackMm] * 0.0005f;
        float outwardMps = command.SpeedMps < 0 ? -spinMps : spinMps;
        float bestMps = Scalar.Min((fullMps * _left.Gain) + outwardMps, (fullMps * _right.Gain) - outwardMps);
        bestMps = Scalar.Clamp(bestMps, 0, settings[Setting.SpeedLimitMmps] * 0.001f);
        float speedMps = Scalar.Clamp(command.SpeedMps, -bestMps, bestMps);
        output.LeftPermille =
            WheelController.DutyFor(speedMps - spinMps, output.LeftPermille, _left, settings, seconds);
        output.RightPermille =
            WheelController.DutyFor(speedMps + spinMps, output.RightPermille, _right, settings, seconds);
    }
}
