using System.Diagnostics;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.VideoTracking.SmallTargets;

/// <param name="Threshold">The least response that counts. By default: any with no tracker, else the paper's.</param>
internal sealed record DetectSettings(Timing Timing, Polarity Polarity, TrackerKind Tracker, float? Threshold);

/// <summary>One pass of the ESTMD, and of a tracker if one is chosen, over a video. No frame is kept.</summary>
internal sealed class DetectRun(EyeOptics optics, DetectSettings settings)
{
    /// <summary>A quarter of the paper's, because the user waits for it.</summary>
    private const int CalibrationSweeps = 6;

    /// <summary>Further than the fastest target that the ESTMD answers to goes in a frame.</summary>
    private const int JumpSamples = 15;

    private readonly DenseEstmd estmd = new(optics.View.Width, optics.View.Height, settings.Timing, settings.Polarity);
    private readonly Stopwatch clock = new();
    private ITargetTracker? tracker;

    public int Frames { get; private set; }
    public int FramesWithResponse { get; private set; }
    public float StrongestResponse { get; private set; }

    /// <summary>Frames whose answer lies far from the one before, as when it hops about the background.</summary>
    public int Jumps { get; private set; }

    /// <summary>By the clock, with reading and writing included.</summary>
    public double FramesPerSecond => Frames / clock.Elapsed.TotalSeconds;

    /// <summary>
    /// The filters need a steady clock, so the last picture stays before them for as long as a frame is skipped or
    /// late. A skipped frame's row has no response.
    /// </summary>
    /// <param name="ticksPerSecond">The rate that the frames' time stamps nominally have.</param>
    public void Detect(IEnumerable<VideoFrame> frames, double? ticksPerSecond, TextWriter csv, VideoWriter? video)
    {
        clock.Start();
        csv.WriteLine("frame,x,y,response");
        var last = new TargetDetection(optics.View.Width / 2, optics.View.Height / 2, 0);
        double? lastTick = null;
        long steps = 0;
        foreach (VideoFrame frame in frames)
        {
            TargetDetection? found = null;
            if (frame.Image is not null)
            {
                double tick = frame.TimeS * ticksPerSecond ?? frame.Number;
                for (int held = 1; held < Math.Round(tick - lastTick ?? 0); held++, steps++) Find(optics.View);
                (found, lastTick) = (Find(optics.Look(frame.Image)), tick);
            }

            if (found is TargetDetection seen && double.Hypot(seen.X - last.X, seen.Y - last.Y) > JumpSamples) Jumps++;
            last = found ?? last with { Response = 0 };
            (double x, double y, float response) = optics.InPicture(last);
            csv.WriteLine($"{frame.Number},{x},{y},{response:G6}");
            if (frame.Image is RgbImage image && video is not null)
            {
                if (found is not null) image.DrawMarker(x, y, response > 0 ? Annotation.Yellow : Annotation.Magenta);
                video.Write(image, steps++ / video.FramesPerSecond);
            }

            Frames++;
            if (last.Response > 0) FramesWithResponse++;
            StrongestResponse = Math.Max(StrongestResponse, last.Response);
        }

        clock.Stop();
    }

    private TargetDetection? Find(Plane view)
    {
        TargetDetection? strongest = estmd.Step(view);
        if (settings.Tracker == TrackerKind.None)
            return strongest?.Response > (settings.Threshold ?? 0) ? strongest : null;

        tracker ??= new TrackerFactory(settings.Timing, () => Calibrate(view), SpeedWeights.Converged)
            .Create(settings.Tracker, view.Width, view.Height, settings.Threshold);
        return tracker.Update(estmd.Response);
    }

    /// <summary>Measures the observation model on the video's own first frame.</summary>
    private ObservationModel Calibrate(Plane view)
    {
        // A light target answers as a dark one does on the negative.
        var background = new Plane(view.Width, view.Height);
        bool negative = settings.Polarity == Polarity.Light;
        for (int y = 0; negative && y < view.Height; y++) background.Row(y).Fill(1);
        background.Add(view, negative ? -1 : 1);
        return ObservationModel.Measure(new Scenery(background), settings.Timing, CalibrationSweeps);
    }
}
