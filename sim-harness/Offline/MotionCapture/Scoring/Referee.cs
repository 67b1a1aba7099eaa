using System.Numerics;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using MathNet.Numerics.Statistics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Lines tracks up with a robot's log, and holds what the robot believed against what the cameras saw.
/// </summary>
internal sealed class Referee
{
    private const double MinSupport = 1;
    private const double MirrorMargin = 1.25;
    private const double MinRefereedShare = 0.8;

    // A log that stops at the capture may stop a few millimetres short of it, as the cameras measure.
    private const double GraceS = 0.3;
    private const double CaptureStepS = 0.01;

    // About what cameras can tell of the distance between two objects that nearly touch.
    private const double CloseCallM = 0.01;

    private readonly RobotRun run;
    private readonly string source;
    private readonly List<string> warnings = [];
    private readonly double offsetS;
    private readonly List<Poses> poses;
    private readonly Route target;

    /// <param name="source">The file that the trails came from.</param>
    public Referee(RobotRun run, List<Trail> trails, string source, ScoreOptions options)
    {
        (this.run, this.source) = (run, source);
        List<Manoeuvre> manoeuvres = Manoeuvre.Of(run);
        (offsetS, trails) = Align(manoeuvres, trails, options);

        var cast = new Cast(trails, offsetS, source);
        Route? namedTarget = options.TargetIds is [] ? null : cast.Named(options.TargetIds, "--target");
        Route robot = options.RobotIds is [] ? cast.Robot(manoeuvres) : cast.Named(options.RobotIds, "--robot");
        if (robot.Trails is []) throw Mismatch($"no track moves as the robot did, if the log starts at {offsetS} s.");
        poses = [.. run.Stints.Select(stint => new Poses(stint, robot, offsetS))];
        target = namedTarget ?? cast.Target(poses);
        if (target.Trails is []) throw Mismatch("the robot is there, but nothing else that could be the target.");
        if (cast.Rivals is not [])
        {
            warnings.Add(
                $"obj_id {string.Join(", ", cast.Rivals.Take(10))} moved too. The target is taken to be " +
                "what the robot was after for longest; --target names it for certain.");
        }

        Score = Judge(robot, options.CaptureM);
    }

    public Score Score { get; }

    /// <summary>What to add to the log's report.</summary>
    public IEnumerable<LogEntry> Entries() => Moments().Select(moment => (LogEntry)moment.Truth).Append(
        new OutcomeEntry(Score.Captured, Score.TimeS)
        {
            TimeNs = run.Stints[^1].Beliefs[^1].TimeNs,
            Facts = [.. Score.Facts()],
        });

    private (double OffsetS, List<Trail> Trails) Align(
        List<Manoeuvre> manoeuvres, List<Trail> trails, ScoreOptions options)
    {
        if (manoeuvres is [] && (options.OffsetS is null || options.RobotIds is []))
            throw Mismatch("the robot hardly drives, so it cannot be recognised. Give --offset and --robot.");
        List<Trail> mirrored = [.. trails.Select(trail => trail.Mirrored())];
        (Alignment? found, Alignment? inMirror) = (Search(trails), Search(mirrored));
        if (inMirror?.Support > Math.Max(MinSupport, MirrorMargin * found?.Support ?? 0))
        {
            warnings.Add("seen from above, the calibration's y is clockwise from its x. The report shows y negated.");
            (found, trails) = (inMirror, mirrored);
        }

        if (options.OffsetS is double given) return (given, trails);
        if (!(found?.Support >= MinSupport))
            throw Mismatch(
                "no track moves as the robot did. Are they of the same run, in metres, and at the right --fps?");
        if (found.RivalS is double rivalS)
            throw Mismatch(
                $"the log could start at {found.OffsetS:F1} s or at {rivalS:F1} s of the tracks. Give --offset.");
        return (found.OffsetS, trails);

        Alignment? Search(List<Trail> all)
        {
            List<Trail> named = all.FindAll(trail => options.RobotIds.Contains(trail.Id));
            List<Trail> among = named is [] ? all : named;
            return options.OffsetS is double atS
                ? Alignment.At(atS, manoeuvres, among)
                : Alignment.Find(manoeuvres, among);
        }
    }

    private Score Judge(Route robot, double captureM)
    {
        var moments = Moments().Select(moment => (
            BearingDeg: Math.Abs(
                Math.IEEERemainder(double.RadiansToDegrees(moment.Belief.Bearing) - moment.Truth.BearingDeg, 360)),
            RangeM: Math.Abs(moment.Belief.RangeM - moment.Truth.RangeM))).ToList();
        var approach = Approach().ToList();
        if (moments is [] || approach is [])
            throw Mismatch(
                $"the cameras never show both the driving robot and the target, if the log starts at {offsetS} s.");
        int ticks = run.Stints.Sum(stint => stint.Beliefs.Count);
        if (moments.Count < MinRefereedShare * ticks)
            warnings.Add($"only {moments.Count} of {ticks} ticks show both objects, so a capture may be missed.");

        var errors = moments.FindAll(error => !double.IsNaN(error.BearingDeg));
        double? capturedS = FirstWithin(captureM);
        if (FirstWithin(captureM + CloseCallM) is double nearS && !(FirstWithin(captureM - CloseCallM) < nearS + 1))
            warnings.Add($"the approach at {nearS - run.ArmedS:F1} s is within 1 cm of a capture either way.");
        return new Score(
            capturedS is not null,
            Math.Round((capturedS ?? run.Stints[^1].Path.EndS) - run.ArmedS, 2),
            Math.Round(approach.Min(at => at.RangeM), 3),
            errors is [] ? null : Math.Round(errors.Select(error => error.BearingDeg).RootMeanSquare(), 2),
            errors is [] ? null : Math.Round(errors.Select(error => error.BearingDeg).Median(), 2),
            errors is [] ? null : Math.Round(errors.Select(error => error.RangeM).Median(), 3),
            offsetS, robot.Ids, target.Ids, ticks, moments.Count, [.. warnings]);

        double? FirstWithin(double rangeM) =>
            approach.Where(at => at.RangeM <= rangeM && at.IsInView).Min(at => (double?)at.TimeS);
    }

    private IEnumerable<(Belief Belief, TruthEntry Truth)> Moments()
    {
        foreach (Poses stint in poses)
        {
            foreach (Belief belief in stint.Stint.Beliefs)
            {
                double timeS = belief.TimeS + offsetS;
                if (stint.At(belief.TimeS) is not { } robot || target.At(timeS) is not Complex place) continue;
                double course =
                    ((target.At(timeS + Trail.StepS) ?? place) - (target.At(timeS - Trail.StepS) ?? place)).Phase;
                var truth = new TruthEntry(Placed(robot.Place, robot.Heading), Placed(place, course));
                yield return (belief, truth with { TimeNs = belief.TimeNs });
            }
        }
    }

    // Finer than the ticks, since the robot closes in by several centimetres in one.
    private IEnumerable<(double TimeS, double RangeM, bool IsInView)> Approach()
    {
        foreach (Poses stint in poses)
        {
            Trail path = stint.Stint.Path;
            for (double timeS = Math.Max(run.ArmedS, path.StartS); timeS <= path.EndS + GraceS; timeS += CaptureStepS)
            {
                if (stint.At(timeS) is not { } robot || target.At(timeS + offsetS) is not Complex place) continue;
                bool isInView = Math.Abs(Poses.Bearing(robot, place)) <= run.HalfView;
                yield return (timeS, (place - robot.Place).Magnitude, isInView);
            }
        }
    }

    private static Placement Placed(Complex place, double heading) =>
        new(place.Real, place.Imaginary, double.RadiansToDegrees(heading));

    private InputException Mismatch(string cause) => new($"{source}: cannot be lined up with {run.Name}: {cause}");
}
