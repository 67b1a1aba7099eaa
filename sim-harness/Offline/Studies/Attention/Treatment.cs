using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Studies.Attention;

/// <summary>One experimental condition: a line or point of the paper's figures.</summary>
/// <param name="ForwardSpeed">Towards the distractors, in metres a second. With 0 there are none.</param>
/// <param name="Predictive">Whether a turn aims ahead of the target, by equation 18.</param>
/// <param name="Lenient">
/// A view of 90° by 45°, in which only 500 ms out of sight is a loss. Otherwise it is 60° by 30°, and any time is.
/// </param>
internal sealed record Treatment(
    TrackerKind Tracker, double ForwardSpeed, int SaccadeMs = 0, bool Predictive = true, bool Lenient = false)
{
    public Polarity Polarity { get; init; } = Polarity.Dark;

    /// <summary>For the constant gain: our best threshold in place of the authors'.</summary>
    public bool IsTuned { get; init; }

    public int Width => Lenient ? 90 : 60;
    public int Height => Width / 2;

    /// <summary>The view is a flat screen, with as many pixels across as it has degrees.</summary>
    public double FocalPixels => Width / 2.0 / double.TanPi(Width / 360.0);

    public int AllowedAbsenceMs => Lenient ? 500 : 0;
}

/// <param name="Seconds">When the target was lost, or the trial's length if it never was.</param>
/// <param name="TargetSpeed">At that time, in degrees a second.</param>
internal readonly record struct Outcome(double Seconds, bool Lost, double TargetSpeed)
{
    private const double FastDegreesPerSecond = 80;

    /// <summary>The fraction of the losses that came while the target was fast; NaN if there were none.</summary>
    public static double FastFraction(IEnumerable<Outcome> outcomes) => outcomes.Where(outcome => outcome.Lost)
        .Select(outcome => outcome.TargetSpeed >= FastDegreesPerSecond ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
}
