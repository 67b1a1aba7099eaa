using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Two seconds of the robot's driving, by its wheels. Odometry drifts, but over so short a time the true path is the
/// same but for a turn, which lets the cameras recognise the robot and the moment.
/// </summary>
internal sealed class OdometryWindow(long firstStep, Complex[] steps)
{
    public const int Steps = 20;

    private const int Hop = 5;
    private const double MinSpeedMps = 0.05;

    // Squared differences over squared steps. The first is what slip and noise leave of a true match.
    private const double MatchResidual = 0.003, MismatchResidual = 0.12;

    private readonly double energy = steps.Sum(SquaredLength);

    public long FirstStep { get; } = firstStep;

    public static List<OdometryWindow> Of(LoggedRun run) => [.. run.Segments.SelectMany(segment => Of(segment.Path))];

    /// <summary>0 for steps that are not these, however they are turned, up to about 3.7 for the very same.</summary>
    public double Similarity(ReadOnlySpan<Complex> seen)
    {
        Complex turn = 0;
        double seenEnergy = 0;
        for (int step = 0; step < steps.Length; step++)
        {
            turn += seen[step] * Complex.Conjugate(steps[step]);
            seenEnergy += SquaredLength(seen[step]);
        }

        double residual = MatchResidual + (energy + seenEnergy - 2 * Math.Sqrt(SquaredLength(turn))) / energy;
        return residual < MismatchResidual ? Math.Log(MismatchResidual / residual) : 0;
    }

    /// <summary>Null where the tracklet does not span it.</summary>
    /// <param name="offsetS">The tracklet's time at the start of the log.</param>
    public double? Similarity(Tracklet tracklet, double offsetS)
    {
        double fromS = FirstStep * Tracklet.StepS + offsetS;
        return tracklet.Covers(fromS, fromS + Steps * Tracklet.StepS) ? Similarity(tracklet.Steps(fromS, Steps)) : null;
    }

    private static IEnumerable<OdometryWindow> Of(Tracklet path)
    {
        Complex[] all = path.Steps();

        // Counted from the end, because a chase ends with its most telling moves.
        for (int first = (all.Length - Steps) % Hop; first >= 0 && first + Steps <= all.Length; first += Hop)
        {
            var window = new OdometryWindow(path.FirstStep + first, all[first..(first + Steps)]);
            if (window.energy > Steps * Math.Pow(MinSpeedMps * Tracklet.StepS, 2)) yield return window;
        }
    }

    private static double SquaredLength(Complex step) => step.Real * step.Real + step.Imaginary * step.Imaginary;
}
