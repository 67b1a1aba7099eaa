using System.Numerics;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using MathNet.Numerics.Statistics;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// Lines tracks up with a robot's log, and compares the robot's estimates with what the cameras saw.
/// </summary>
internal sealed class RunScorer
{
    private const double MinSupport = 1;
    private const double MirrorMargin = 1.25;
    private const double MinScoredFraction = 0.8;

    // A log that stops at the capture may stop a few millimetres short of it, as the cameras measure.
    private const double GraceS = 0.3;
    private const double CaptureStepS = 0.01;

    // About what cameras can tell of the distance between two objects that nearly touch.
    private const double UncertaintyM = 0.01;

    private readonly LoggedRun run;
    private readonly string source;
    private readonly List<string> warnings = [];
    private readonly double offsetS;
    private readonly List<MeasuredPoses> poses;
    private readonly ObjectTrajectory target;

    /// <param name="source">The file that the tracklets came from.</param>
    public RunScorer(LoggedRun run, List<Tracklet> tracklets, string source, ScoreOptions options)
    {
        (this.run, this.source) = (run, source);
        List<OdometryWindow> windows = OdometryWindow.Of(run);
        (offsetS, tracklets) = Align(windows, tracklets, options);

        var roles = new RoleAssigner(tracklets, offsetS, source);
        ObjectTrajectory? namedTarget = options.TargetIds is [] ? null : roles.Named(options.TargetIds, "--target");
        ObjectTrajectory robot =
            options.RobotIds is [] ? roles.Robot(windows) : roles.Named(options.RobotIds, "--robot");
        if (robot.Tracklets is [])
            throw Mismatch($"no track moves as the robot did, if the log starts at {offsetS} s.");
        poses = [.. run.Segments.Select(segment => new MeasuredPoses(segment, robot, offsetS))];
        target = namedTarget ?? roles.Target(poses);
        if (target.Tracklets is []) throw Mismatch("the robot is there, but nothing else that could be the target.");
        if (roles.OtherCandidates is not [])
        {
            warnings.Add(
                $"obj_id {string.Join(", ", roles.OtherCandidates.Take(10))} moved too. The target is taken to be " +
                "what the robot was after for longest; --target names it for certain.");
        }

        Score = Evaluate(robot, options.CaptureM);
    }

    public RunScore Score { get; }

    /// <summary>What to add to the log's report.</summary>
    public IEnumerable<LogEntry> Entries() => ScoredTicks().Select(moment => (LogEntry)moment.Truth).Append(
        new OutcomeEntry(Score.Captured, Score.TimeS)
        {
            TimeNs = run.Segments[^1].Ticks[^1].TimeNs,
            Facts = [.. Score.Facts()],
        });

    private (double OffsetS, List<Tracklet> Tracklets) Align(
        List<OdometryWindow> windows, List<Tracklet> tracklets, ScoreOptions options)
    {
        if (windows is [] && (options.OffsetS is null || options.RobotIds is []))
            throw Mismatch("the robot hardly drives, so it cannot be recognised. Give --offset and --robot.");
        List<Tracklet> mirrored = [.. tracklets.Select(tracklet => tracklet.Mirrored())];
        (TimeAlignment? found, TimeAlignment? inMirror) = (Search(tracklets), Search(mirrored));

        // With one distant camera, the jitter of a position can be a good part of a step.
        if (windows is not [] && !(found?.Support >= MinSupport || inMirror?.Support >= MinSupport))
        {
            tracklets = [.. tracklets.Select(tracklet => tracklet.Smoothed())];
            mirrored = [.. tracklets.Select(tracklet => tracklet.Mirrored())];
            (found, inMirror) = (Search(tracklets), Search(mirrored));
        }

        if (inMirror?.Support > Math.Max(MinSupport, MirrorMargin * found?.Support ?? 0))
        {
            warnings.Add("seen from above, the calibration's y is clockwise from its x. The report shows y negated.");
            (found, tracklets) = (inMirror, mirrored);
        }

        if (options.OffsetS is double given) return (given, tracklets);
        if (!(found?.Support >= MinSupport))
            throw Mismatch(
                "no track moves as the robot did. Are they of the same run, in metres, and at the right --fps?");
        if (found.AlternativeS is double alternativeS)
            throw Mismatch(
                $"the log could start at {found.OffsetS:F1} s or at {alternativeS:F1} s of the tracks. Give --offset.");
        return (found.OffsetS, tracklets);

        TimeAlignment? Search(List<Tracklet> all)
        {
            List<Tracklet> named = all.FindAll(tracklet => options.RobotIds.Contains(tracklet.Id));
            List<Tracklet> among = named is [] ? all : named;
            return options.OffsetS is double atS
                ? TimeAlignment.At(atS, windows, among)
                : TimeAlignment.Find(windows, among);
        }
    }

    private RunScore Evaluate(ObjectTrajectory robot, double captureM)
    {
        var moments = ScoredTicks().Select(moment => (
            BearingDeg: Math.Abs(
                Math.IEEERemainder(double.RadiansToDegrees(moment.Tick.Bearing) - moment.Truth.BearingDeg, 360)),
            RangeM: Math.Abs(moment.Tick.RangeM - moment.Truth.RangeM))).ToList();
        var approach = Approach().ToList();
        if (moments is [] || approach is [])
            throw Mismatch(
                $"the cameras never show both the driving robot and the target, if the log starts at {offsetS} s.");
        int ticks = run.Segments.Sum(segment => segment.Ticks.Count);
        if (moments.Count < MinScoredFraction * ticks)
            warnings.Add($"only {moments.Count} of {ticks} ticks show both objects, so a capture may be missed.");

        var errors = moments.FindAll(error => !double.IsNaN(error.BearingDeg));
        double? capturedS = FirstWithin(captureM);
        if (FirstWithin(captureM + UncertaintyM) is double nearS && !(FirstWithin(captureM - UncertaintyM) < nearS + 1))
            warnings.Add($"the approach at {nearS - run.ArmedS:F1} s is within 1 cm of a capture either way.");
        return new RunScore(
            capturedS is not null,
            Math.Round((capturedS ?? run.Segments[^1].Path.EndS) - run.ArmedS, 2),
            Math.Round(approach.Min(at => at.RangeM), 3),
            errors is [] ? null : Math.Round(errors.Select(error => error.BearingDeg).RootMeanSquare(), 2),
            errors is [] ? null : Math.Round(errors.Select(error => error.BearingDeg).Median(), 2),
            errors is [] ? null : Math.Round(errors.Select(error => error.RangeM).Median(), 3),
            offsetS, robot.Ids, target.Ids, ticks, moments.Count, [.. warnings]);

        double? FirstWithin(double rangeM) =>
            approach.Where(at => at.RangeM <= rangeM && at.IsInView).Min(at => (double?)at.TimeS);
    }

    private IEnumerable<(LoggedTick Tick, TruthEntry Truth)> ScoredTicks()
    {
        foreach (MeasuredPoses segment in poses)
        {
            foreach (LoggedTick tick in segment.Segment.Ticks)
            {
                double timeS = tick.TimeS + offsetS;
                if (segment.At(tick.TimeS) is not { } robot || target.At(timeS) is not Complex position) continue;
                Complex next = target.At(timeS + Tracklet.StepS) ?? position;
                double course = (next - (target.At(timeS - Tracklet.StepS) ?? position)).Phase;
                var truth = new TruthEntry(Placed(robot.Position, robot.Heading), Placed(position, course));
                yield return (tick, truth with { TimeNs = tick.TimeNs });
            }
        }
    }

    // Finer than the ticks, since the robot closes in by several centimetres in one.
    private IEnumerable<(double TimeS, double RangeM, bool IsInView)> Approach()
    {
        foreach (MeasuredPoses segment in poses)
        {
            Tracklet path = segment.Segment.Path;
            for (double timeS = Math.Max(run.ArmedS, path.StartS); timeS <= path.EndS + GraceS; timeS += CaptureStepS)
            {
                if (segment.At(timeS) is not { } robot || target.At(timeS + offsetS) is not Complex position) continue;
                bool isInView = Math.Abs(MeasuredPoses.Bearing(robot, position)) <= run.HalfView;
                yield return (timeS, (position - robot.Position).Magnitude, isInView);
            }
        }
    }

    private static Placement Placed(Complex position, double heading) =>
        new(position.Real, position.Imaginary, double.RadiansToDegrees(heading));

    private InputException Mismatch(string cause) => new($"{source}: cannot be lined up with {run.Name}: {cause}");
}
