using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Two seconds of the robot's driving, by its wheels. Odometry drifts, but over so short a time the true path is the
/// same but for a turn, which lets the cameras recognise the robot and the moment.
/// </summary>
internal sealed class Manoeuvre(long firstStep, Complex[] steps)
{
    public const int Steps = 20;

    private const int Hop = 5;
    private const double MinSpeedMps = 0.05;

    // Squared differences over squared steps. The first is what slip and noise leave of a true match.
    private const double Alike = 0.003, Unlike = 0.12;

    private readonly double energy = steps.Sum(SquaredLength);

    public long FirstStep { get; } = firstStep;

    public static List<Manoeuvre> Of(RobotRun run) => [.. run.Stints.SelectMany(stint => Of(stint.Path))];

    /// <summary>0 for steps that are not these, however they are turned, up to about 3.7 for the very same.</summary>
    public double Likeness(ReadOnlySpan<Complex> seen)
    {
        Complex turn = 0;
        double seenEnergy = 0;
        for (int step = 0; step < steps.Length; step++)
        {
            turn += seen[step] * Complex.Conjugate(steps[step]);
            seenEnergy += SquaredLength(seen[step]);
        }

        double misfit = Alike + (energy + seenEnergy - 2 * Math.Sqrt(SquaredLength(turn))) / energy;
        return misfit < Unlike ? Math.Log(Unlike / misfit) : 0;
    }

    /// <summary>Null where the trail does not span it.</summary>
    /// <param name="offsetS">The trail's time at the start of the log.</param>
    public double? Likeness(Trail trail, double offsetS)
    {
        double fromS = FirstStep * Trail.StepS + offsetS;
        return trail.Covers(fromS, fromS + Steps * Trail.StepS) ? Likeness(trail.Steps(fromS, Steps)) : null;
    }

    private static IEnumerable<Manoeuvre> Of(Trail path)
    {
        Complex[] all = path.Steps();

        // Counted from the end, because a chase ends with its most telling moves.
        for (int first = (all.Length - Steps) % Hop; first >= 0 && first + Steps <= all.Length; first += Hop)
        {
            var manoeuvre = new Manoeuvre(path.FirstStep + first, all[first..(first + Steps)]);
            if (manoeuvre.energy > Steps * Math.Pow(MinSpeedMps * Trail.StepS, 2)) yield return manoeuvre;
        }
    }

    private static double SquaredLength(Complex step) => step.Real * step.Real + step.Imaginary * step.Imaginary;
}
