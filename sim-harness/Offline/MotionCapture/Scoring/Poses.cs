using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Where the robot truly was and which way it faced, through one stint. Cameras cannot see the heading of a round
/// robot, but it drives where it faces: each step shows how far the wheels' frame is turned from the arena's. The
/// wheels carry that through turns on the spot.
/// </summary>
internal sealed class Poses
{
    // A step counts for 1/e after so much turning or driving, since those are what make odometry drift.
    private const double FadeTurn = 0.5, FadeM = 0.25;

    // A step of the wrong length is a skid along an obstacle, and does not point where the robot faces.
    private const double SkidShare = 0.25;

    // Until it has driven this far, noise would decide its heading.
    private const double MinDrivenM = 0.05;

    private readonly Route robot;
    private readonly double offsetS;
    private readonly Trail? frameTurn;

    public Poses(Stint stint, Route robot, double offsetS)
    {
        (Stint, this.robot, this.offsetS) = (stint, robot, offsetS);
        Complex[] driven = stint.Path.Steps();
        double[] starts = [.. driven.Select((_, step) => (stint.Path.FirstStep + step) * Trail.StepS)];
        Complex[] turns = [.. driven.Zip(starts, TurnShownBy)];
        if (turns.Sum(turn => Math.Sqrt(turn.Magnitude)) < MinDrivenM) return;

        double[] fades = [.. driven.Zip(starts, Fade)];
        var smoothed = new Complex[driven.Length];
        Complex earlier = 0, later = 0;
        for (int step = 0, back = driven.Length - 1; back >= 0; step++, back--)
        {
            smoothed[step] += earlier = earlier * fades[step] + turns[step];
            smoothed[back] += later *= fades[back];
            later += turns[back];
        }

        frameTurn = new Trail(0, [.. starts.Select(startS => startS + Trail.StepS / 2)], smoothed);
    }

    public Stint Stint { get; }

    /// <summary>At a time of the log; null where the cameras do not tell.</summary>
    public (Complex Place, double Heading)? At(double timeS) =>
        robot.At(timeS + offsetS) is Complex place && frameTurn?.At(timeS) is Complex turn && turn != 0
            ? (place, Math.IEEERemainder(Stint.Facing.At(timeS).Phase + turn.Phase, Math.Tau))
            : null;

    /// <summary>The direction of a place from straight ahead, positive to the left.</summary>
    public static double Bearing((Complex Place, double Heading) pose, Complex place) =>
        Math.IEEERemainder((place - pose.Place).Phase - pose.Heading, Math.Tau);

    private Complex TurnShownBy(Complex driven, double startS) =>
        robot.At(startS + offsetS + Trail.StepS) - robot.At(startS + offsetS) is Complex seen
        && Math.Abs(seen.Magnitude - driven.Magnitude) < SkidShare * driven.Magnitude
            ? seen * Complex.Conjugate(driven)
            : 0;

    private double Fade(Complex driven, double startS) =>
        Math.Exp(-Stint.Facing.StepFrom(startS).Magnitude / FadeTurn - driven.Magnitude / FadeM);
}
