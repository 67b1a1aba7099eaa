using System.Numerics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Where the robot truly was and which way it faced, through one segment. Cameras cannot see the heading of a round
/// robot, but it drives where it faces: each step shows how far the wheels' frame is turned from the arena's. The
/// wheels carry that through turns on the spot.
/// </summary>
internal sealed class MeasuredPoses
{
    // A step counts for 1/e after so much turning or driving, since those are what make odometry drift.
    private const double DecayTurn = 0.5, DecayM = 0.25;

    // A step of the wrong length is a skid along an obstacle, and does not point where the robot faces.
    private const double SkidFraction = 0.25;

    // Until it has driven this far, noise would decide its heading.
    private const double MinDrivenM = 0.05;

    private readonly ObjectTrajectory robot;
    private readonly double offsetS;
    private readonly Tracklet? frameRotation;

    public MeasuredPoses(OdometrySegment segment, ObjectTrajectory robot, double offsetS)
    {
        (Segment, this.robot, this.offsetS) = (segment, robot, offsetS);
        Complex[] driven = segment.Path.Steps();
        double[] starts = [.. driven.Select((_, step) => (segment.Path.FirstStep + step) * Tracklet.StepS)];
        Complex[] turns = [.. driven.Zip(starts, TurnShownBy)];
        if (turns.Sum(turn => Math.Sqrt(turn.Magnitude)) < MinDrivenM) return;

        double[] decays = [.. driven.Zip(starts, Decay)];
        var smoothed = new Complex[driven.Length];
        Complex earlier = 0, later = 0;
        for (int step = 0, back = driven.Length - 1; back >= 0; step++, back--)
        {
            smoothed[step] += earlier = earlier * decays[step] + turns[step];
            smoothed[back] += later *= decays[back];
            later += turns[back];
        }

        frameRotation = new Tracklet(0, [.. starts.Select(startS => startS + Tracklet.StepS / 2)], smoothed);
    }

    public OdometrySegment Segment { get; }

    /// <summary>At a time of the log; null where the cameras do not tell.</summary>
    public (Complex Position, double Heading)? At(double timeS) =>
        robot.At(timeS + offsetS) is Complex position && frameRotation?.At(timeS) is Complex turn && turn != 0
            ? (position, Math.IEEERemainder(Segment.Direction.At(timeS).Phase + turn.Phase, Math.Tau))
            : null;

    /// <summary>The direction of a place from straight ahead, positive to the left.</summary>
    public static double Bearing((Complex Position, double Heading) pose, Complex position) =>
        Math.IEEERemainder((position - pose.Position).Phase - pose.Heading, Math.Tau);

    private Complex TurnShownBy(Complex driven, double startS) =>
        robot.At(startS + offsetS + Tracklet.StepS) - robot.At(startS + offsetS) is Complex seen
        && Math.Abs(seen.Magnitude - driven.Magnitude) < SkidFraction * driven.Magnitude
            ? seen * Complex.Conjugate(driven)
            : 0;

    private double Decay(Complex driven, double startS) =>
        Math.Exp(-Segment.Direction.StepFrom(startS).Magnitude / DecayTurn - driven.Magnitude / DecayM);
}
