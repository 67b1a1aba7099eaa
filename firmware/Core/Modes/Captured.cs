using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Navigation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Modes;

/// <summary>Stays with the target, a little inside the capture distance, without pushing it.</summary>
internal sealed class Captured(RobotSettings settings, StateEstimator estimator, HeadingController controller, Pursue pursue)
{
    private const float InsideM = 0.045f, EscapedM = 0.06f, Gain = 4;

    private readonly int[] _settings = settings.Values;
    private readonly StateEstimator _estimator = estimator;
    private readonly HeadingController _controller = controller;
    private readonly Pursue _pursue = pursue;

    public Mode Step()
    {
        TargetTrack target = _estimator.Target;
        float beyondM = _estimator.TargetRangeM - (_settings[Setting.CaptureMm] * 0.001f);

        // Without the filter the target's speed is not known, and it is taken to flee.
        bool filtered = _settings[Setting.UseHap] != 0;
        float awayMps = filtered ? target.Range.Rate : _settings[Setting.TargetSpeedMmps] * 0.001f;
        _pursue.Intercept();
        _controller.SpeedMps = Scalar.Clamp(awayMps + (Gain * (beyondM + InsideM)), 0, _controller.SpeedMps);
        return beyondM > EscapedM || target.UnseenMs > _settings[Setting.CoastMs] ? Mode.Pursue : Mode.Captured;
    }
}
