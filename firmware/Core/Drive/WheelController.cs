using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Drive;

/// <summary>
/// Holds one wheel to a speed. A command shows in the encoder two ticks later, too late for quick feedback. So the duty
/// comes from a model of the motor, and the encoder corrects that model's strength.
/// </summary>
internal sealed class WheelController(RobotSettings settings)
{
    /// <summary>How much of a change the motor has made one tick after it begins to act.</summary>
    private const float FollowShare = 0.68f;

    private const float LearningShare = 0.3f, Weakest = 0.6f, Strongest = 1.4f;

    /// <summary>Slower than this, friction hides the motor's strength and a stall alike.</summary>
    private const float TellingMps = 0.08f;

    private const float StalledShare = 0.3f, SteadyShare = 0.25f;

    /// <summary>The wheel's true speed over the speed that the settings promise.</summary>
    public float Strength = 1;

    public int DutyPermille;

    /// <summary>Whether the wheel is driven and hardly turns.</summary>
    public bool Stalled;

    private readonly int[] _settings = settings.Values;
    private float _orderedMps, _actingMps, _expectedMps;

    public void Reset()
    {
        Strength = 1;
        DutyPermille = 0;
        Stalled = false;
        _orderedMps = _actingMps = _expectedMps = 0;
    }

    public void Observe(float measuredMps)
    {
        float change = _actingMps - _expectedMps, expected = _expectedMps += change * FollowShare;
        _actingMps = _orderedMps;
        Stalled = false;
        if (expected is < TellingMps and > -TellingMps) return;
        float share = measuredMps / expected;
        Stalled = share < StalledShare;
        if (!Stalled && Scalar.Abs(change / expected) < SteadyShare)
            Strength = Scalar.Clamp(Strength * (1 + (LearningShare * (share - 1))), Weakest, Strongest);
    }

    /// <summary>
    /// Zero stays zero, and any other speed maps above the dead band.
    /// Duty falls at once and rises by a ramp.
    /// </summary>
    public void Order(float speedMps, float seconds)
    {
        int[] settings = _settings;
        int deadBand = settings[Setting.DeadBandPermille], sign = speedMps < 0 ? -1 : 1;
        float mpsPerPermille = settings[Setting.FullSpeedMmps] * 0.001f * Strength / (1000 - deadBand);
        int before = (DutyPermille * sign) - deadBand;
        float most = (before > 0 ? before : 0) + (settings[Setting.RampPermillePerS] * seconds);
        int above = (int)(Scalar.Min(Scalar.Min(speedMps * sign / mpsPerPermille, most), 1000 - deadBand) + 0.5f);
        DutyPermille = above > 0 ? sign * (deadBand + above) : 0;
        _orderedMps = sign * above * mpsPerPermille;
    }
}
