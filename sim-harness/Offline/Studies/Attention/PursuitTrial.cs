using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Studies.Attention;

/// <summary>
/// One closed-loop pursuit at 1,000 frames/s: a tracker turns the eye to keep the target in view. A seed gives every
/// condition the same path and the same stretch of scenery.
/// </summary>
internal sealed class PursuitTrial
{
    private const double DeadZoneDegrees = 5;

    /// <summary>The eye pans before the target comes, so that the ESTMD has adapted to the scenery.</summary>
    private const int WarmUpMs = 250;

    private const double WarmUpDegreesPerMs = 0.06;

    /// <summary>For this long after the pan, the trackers are shown nothing.</summary>
    private const int FirstSettlingMs = 30;

    private readonly Treatment treatment;
    private readonly Scenery scenery;
    private readonly ITargetTracker tracker;
    private readonly DenseEstmd estmd;
    private readonly TargetPath target;
    private readonly Distractors distractors;
    private readonly Plane background, view;
    private Saccade saccade;
    private double drawnHeading = double.NaN;

    public PursuitTrial(Treatment treatment, Scenery scenery, ITargetTracker tracker, int seed)
    {
        (this.treatment, this.scenery, this.tracker) = (treatment, scenery, tracker);
        var random = new Random(seed);
        saccade = new Saccade(From: 360 * random.NextDouble(), By: 0, StartMs: int.MinValue / 2, DurationMs: 0);
        distractors = new Distractors(treatment, scenery.Spots, new Random(random.Next()));
        target = new TargetPath(saccade.From - treatment.Width / 2.0, random);
        estmd = new DenseEstmd(treatment.Width, treatment.Height, Timing.Paper, treatment.Polarity);
        (background, view) = (new(treatment.Width, treatment.Height), new(treatment.Width, treatment.Height));
    }

    private double CentreX => (treatment.Width - 1) / 2.0;

    public Outcome Run(int lengthMs)
    {
        for (int ms = -WarmUpMs; ms < 0; ms++)
        {
            scenery.Draw(view, saccade.From + ms * WarmUpDegreesPerMs - CentreX);
            estmd.Step(view);
        }

        for (int ms = 0, absentMs = 0; ms < lengthMs; ms++)
        {
            target.Step();
            double heading = saccade.HeadingAt(ms), offset = target.Azimuth - heading;
            absentMs = Math.Abs(offset) > treatment.Width / 2.0 ? absentMs + 1 : 0;
            if (absentMs > treatment.AllowedAbsenceMs) return new Outcome(ms / 1000.0, true, Math.Abs(target.Velocity));

            Draw(heading, offset, ms);
            estmd.Step(view);
            if (Steer(ms) is double turn) saccade = new Saccade(heading, turn, ms + 1, treatment.SaccadeMs);
        }

        return new Outcome(lengthMs / 1000.0, false, Math.Abs(target.Velocity));
    }

    private void Draw(double heading, double targetOffset, int ms)
    {
        if (heading != drawnHeading) scenery.Draw(background, heading - CentreX);
        drawnHeading = heading;
        background.CopyTo(view);
        if (ms == saccade.EndMs) distractors.Scatter();
        if (ms >= saccade.EndMs) distractors.Draw(view);
        if (Math.Abs(targetOffset) > treatment.Width / 2.0) return;
        double x = CentreX + treatment.FocalPixels * double.TanPi(targetOffset / 180);
        scenery.Spots.Draw(view, x, (treatment.Height - 1) / 2.0, luminance: 0);
    }

    /// <summary>The pursuit logic that all trackers share: the angle of a turn to begin, if any.</summary>
    private double? Steer(int ms)
    {
        if (ms < FirstSettlingMs || ms < saccade.EndMs + Saccade.SettlingMs)
        {
            tracker.SkipFrame();
            return null;
        }

        double offset = tracker.Update(estmd.Response)?.X - CentreX ?? 0;
        if (Math.Abs(offset) <= DeadZoneDegrees) return null;
        tracker.Recentre(offset);
        return offset + (treatment.Predictive ? Math.CopySign(Saccade.Overshoot(treatment.SaccadeMs), offset) : 0);
    }
}
