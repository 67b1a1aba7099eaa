using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Drive;

/// <summary>
/// Holds one wheel to a speed. An order shows in the encoder two ticks later, too late for quick feedback. So the duty
/// comes from the model of the motor, and the encoder corrects that model.
/// </summary>
internal static class WheelController
{
    /// <summary>
    /// Zero stays zero, and any other speed maps above the dead band. Duty falls at once and rises by a ramp.
    /// </summary>
    /// <param name="duty">The duty until now.</param>
    public static int DutyFor(float speedMps, int duty, MotorModel motor, int[] settings, float seconds)
    {
        int deadBand = (int)motor.DeadBandPermille, sign = speedMps < 0 ? -1 : 1, before = (duty * sign) - deadBand;
        float wanted = speedMps * sign * (1000 - deadBand) / (settings[Setting.FullSpeedMmps] * 0.001f * motor.Gain);
        float most = (before > 0 ? before : 0) + (settings[Setting.RampPermillePerS] * seconds);
        int above = (int)(Scalar.Min(Scalar.Min(wanted, most), 1000 - deadBand) + 0.5f);
        return above > 0 ? sign * (deadBand + above) : 0;
    }
}
