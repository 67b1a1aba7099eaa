namespace BioTrack.Studies.Attention;

/// <summary>A turn of fixed duration with a triangular profile of velocity (equation 25), in degrees.</summary>
internal readonly record struct Saccade(double From, double By, int StartMs, int DurationMs)
{
    /// <summary>For this long after a turn, the ESTMD's outputs are ignored.</summary>
    public const int SettlingMs = 40;

    public int EndMs => StartMs + DurationMs;

    /// <summary>Equation 18: how far past the target a predictive turn goes.</summary>
    public static double Overshoot(int durationMs)
    {
        const double AssumedDegreesPerSecond = 60, ExtraDegrees = 3;
        return (durationMs + SettlingMs) / 1000.0 * AssumedDegreesPerSecond + ExtraDegrees;
    }

    public double HeadingAt(int ms)
    {
        double done = ms >= EndMs ? 1 : (double)(ms - StartMs) / DurationMs;
        return From + By * (done < 0.5 ? 2 * done * done : 1 - 2 * (1 - done) * (1 - done));
    }
}
