using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Stays with the target, a little inside the capture distance, without pushing it.</summary>
internal sealed class CapturedMode(RobotSettings settings, TargetState target, PursueMode pursue) : ModeController
{
    /// <summary>It keeps this far inside, since its range may be a fifth short.</summary>
    private const float InsideM = 0.055f;

    /// <summary>From this far outside, the target has got away.</summary>
    private const float EscapedM = 0.06f;

    /// <summary>An error in the distance is closed within this time.</summary>
    private const float ClosingS = 0.3f;

    private readonly int[] _settings = settings.Values;
    private readonly TargetState _target = target;
    private readonly PursueMode _pursue = pursue;

    public override ModeEvent Step(NavigationGoal goal)
    {
        TargetState target = _target;
        float beyondM = target.RangeM - (_settings[Setting.CaptureMm] * 0.001f);
        if (beyondM > EscapedM || target.UnseenMs > _settings[Setting.CoastMs]) return ModeEvent.Escaped;

        // Without the filter the target's speed is not known, and it is taken to flee.
        float awayMps = _settings[Setting.UseHap] != 0
            ? (target.VelocityX * Angle.Cos(target.Direction)) + (target.VelocityY * Angle.Sin(target.Direction))
            : _settings[Setting.TargetSpeedMmps] * 0.001f;
        _pursue.Intercept(goal);
        goal.SpeedMps = Scalar.Max(awayMps, 0) + ((beyondM + InsideM) / ClosingS);
        return ModeEvent.None;
    }
}
