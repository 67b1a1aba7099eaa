namespace BioTrack.Studies.Fovea;

/// <summary>Li's output map γ: steep near the centre of gaze, so that noise matters little there.</summary>
/// <param name="Inverse">γ⁻¹. It is infinite for a reading that γ cannot give.</param>
/// <param name="Reach">The furthest offset that a reading is inverted to.</param>
internal sealed record FovealSensor(string Name, Func<double, double> Map, Func<double, double> Inverse, double Reach)
{
    public const double FoveaSlope = 2;
    public const double PeripherySlope = 0.1;
    public const double FoveaRadius = 1;

    /// <summary>Equation 5.</summary>
    public static FovealSensor PiecewiseLinear { get; } = new(
        "piecewise-linear",
        offset => Bend(offset, FoveaRadius, FoveaSlope, PeripherySlope),
        reading => Bend(reading, FoveaRadius * FoveaSlope, 1 / FoveaSlope, 1 / PeripherySlope),
        double.PositiveInfinity);

    /// <summary>
    /// As steep at the centre, and half as steep at the fovea's edge. Noise can push a reading past the asymptote,
    /// so the reach ends where the slope has fallen to the periphery's.
    /// </summary>
    public static FovealSensor Arctangent { get; } = new(
        "arctangent",
        offset => FoveaSlope * Math.Atan(offset),
        reading => Math.Abs(reading) < FoveaSlope * Math.PI / 2
            ? Math.Tan(reading / FoveaSlope)
            : Math.CopySign(double.PositiveInfinity, reading),
        Math.Sqrt(FoveaSlope / PeripherySlope - 1));

    /// <summary>A sensor that is all fovea or all periphery, as the bounds assume.</summary>
    public static FovealSensor Linear(double slope) =>
        new("linear", offset => slope * offset, reading => reading / slope, double.PositiveInfinity);

    public double OffsetOf(double reading) => Math.Clamp(Inverse(reading), -Reach, Reach);

    private static double Bend(double value, double knee, double innerSlope, double outerSlope)
    {
        double inner = Math.Clamp(value, -knee, knee);
        return inner * innerSlope + (value - inner) * outerSlope;
    }
}
