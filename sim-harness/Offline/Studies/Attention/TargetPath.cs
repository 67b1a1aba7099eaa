using MathNet.Numerics.Distributions;

namespace BioTrack.Studies.Attention;

/// <summary>The target's path in azimuth (section 3.1), in degrees and in steps of 1 ms.</summary>
internal sealed class TargetPath(double azimuth, Random random)
{
    private const double FirstVelocity = 120, VelocityDeviation = 80, Acceleration = 80, StepSeconds = 0.001;
    private const int LegMs = 500;

    /// <summary>The authors leave out this much of the normal distribution at each end.</summary>
    private const double Tail = 0.05;

    private double wanted = FirstVelocity;
    private int elapsedMs;

    public double Azimuth { get; private set; } = azimuth;
    public double Velocity { get; private set; } = FirstVelocity;

    public void Step()
    {
        if (++elapsedMs % LegMs == 0)
            wanted = Normal.InvCDF(0, VelocityDeviation, double.Lerp(Tail, 1 - Tail, random.NextDouble()));
        Velocity += Math.Clamp(wanted - Velocity, -Acceleration * StepSeconds, Acceleration * StepSeconds);
        Azimuth += Velocity * StepSeconds;
    }
}
