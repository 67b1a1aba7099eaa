using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Stays with the target, a little inside the capture distance, without pushing it.</summary>
internal sealed class CapturedMode(RobotSettings settings, TargetState target, PursueMode pursue) : ModeController
{
    /// <summary>From this far outside, the target has got away.</summary>
    private const float EscapedM = 0.06f;

    private readonly int[] _settings = settings.Values;
    private readonly TargetState _target = target;
    private readonly PursueMode _pursue = pursue;

    public override ModeEvent Step(NavigationGoal goal)
    {
        TargetState target = _target;
        float beyondM = target.RangeM - (_settings[Setting.CaptureMm] * 0.001f);
        if (beyondM > EscapedM || target.UnseenMs > _settings[Setting.CoastMs]) return ModeEvent.Escaped;
        _pursue.Intercept(goal);
        goal.SpeedMps = _pursue.HoldingSpeed();
        return ModeEvent.None;
    }
}
