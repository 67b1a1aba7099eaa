using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// A camera's automatic exposure and grey-world white balance. Both have settled when the first frame is taken, and
/// lag behind the view from then on.
/// </summary>
internal sealed class ExposureControl(SensorSpec spec)
{
    private const float ExposureLagMs = 280, BalanceLagMs = 950;
    private const float LeastGain = 0.25f, MostGain = 16, MostBalance = 1.8f;

    private long? _lastMs;
    private float _gain = 1;
    private Vector3 _balance = Vector3.One;

    /// <param name="meanLight">The frame's mean light in red, green and blue, where white is 255².</param>
    /// <returns>What to multiply each channel's light by.</returns>
    public Vector4 Gains(Vector4 meanLight, long timeMs)
    {
        Vector3 light = meanLight.AsVector3() + Vector3.One;
        float grey = (light.X + light.Y + light.Z) / 3, elapsedMs = (timeMs - _lastMs) ?? float.PositiveInfinity;
        _lastMs = timeMs;
        float Follow(float present, float wanted, float lagMs) =>
            present * MathF.Pow(wanted / present, 1 - MathF.Exp(-elapsedMs / lagMs));

        if (spec.AutoExposure)
        {
            float wanted = Math.Clamp(spec.ExposureLevel * spec.ExposureLevel / grey, LeastGain, MostGain);
            _gain = Follow(_gain, wanted, ExposureLagMs);
        }

        for (int channel = 0; channel < 3; channel++)
        {
            float wanted =
                Math.Clamp(MathF.Pow(grey / light[channel], spec.WhiteBalance), 1 / MostBalance, MostBalance);
            _balance[channel] = Follow(_balance[channel], wanted, BalanceLagMs);
        }

        return new Vector4(_balance * _gain, 0);
    }
}
