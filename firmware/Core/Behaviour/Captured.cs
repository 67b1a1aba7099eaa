using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>Stays with the target, a little inside the capture distance, without pushing it.</summary>
internal sealed class Captured(RobotSettings settings, Beliefs beliefs, Pilot pilot, Pursue pursue)
{
    private const float InsideM = 0.045f, EscapedM = 0.06f, Gain = 4;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Pursue _pursue = pursue;

    public Mode Step()
    {
        TargetTrack target = _beliefs.Target;
        float beyondM = _beliefs.TargetRangeM - (_settings[Setting.CaptureMm] * 0.001f);

        // Without the filter the target's speed is not known, and it is taken to flee.
        bool filtered = _settings[Setting.UseHap] != 0;
        float awayMps = filtered ? target.Range.Rate : _settings[Setting.TargetSpeedMmps] * 0.001f;
        _pursue.Intercept();
        _pilot.SpeedMps = Scalar.Clamp(awayMps + (Gain * (beyondM + InsideM)), 0, _pilot.SpeedMps);
        return beyondM > EscapedM || target.UnseenMs > _settings[Setting.CoastMs] ? Mode.Pursue : Mode.Captured;
    }
}
