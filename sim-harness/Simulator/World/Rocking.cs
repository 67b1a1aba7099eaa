namespace BioTrack.Simulator.World;

/// <summary>
/// A body on two wheels and skids, as a damped spring: it dips as it brakes, and rears less as it starts.
/// </summary>
/// <param name="dip">Radians, under hard braking.</param>
internal sealed class Rocking(float dip)
{
    private const float HardBrakingMps2 = 3, RearingFraction = 0.4f;
    private const float NaturalRate = MathF.Tau * 6, Damping = 0.4f;

    // Below this it has come to rest, which keeps the decay out of slow subnormal numbers.
    private const float Rest = 1e-7f;

    private float _speedMps, _rate;

    /// <summary>Radians, nose down.</summary>
    public float Pitch { get; private set; }

    public void Step(float speedMps, float stepS)
    {
        float braking = Math.Clamp((_speedMps - speedMps) / stepS / HardBrakingMps2, -1, 1);
        float wanted = dip * (braking > 0 ? braking : RearingFraction * braking);
        _rate += NaturalRate * ((NaturalRate * (wanted - Pitch)) - (2 * Damping * _rate)) * stepS;
        (Pitch, _speedMps) = (Pitch + (_rate * stepS), speedMps);
        if (MathF.Abs(Pitch) + MathF.Abs(_rate) < Rest) (Pitch, _rate) = (0, 0);
    }
}
