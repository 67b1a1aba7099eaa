using System.Diagnostics;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes.Scoring;

namespace BioTrack.VideoTracking.Boxes;

/// <summary>One pass of a tracker over a video. Each frame is scored, written out and then forgotten.</summary>
/// <param name="start">Makes the tracker from the first frame and the box in it.</param>
/// <param name="truth">Used for the score and the picture. The tracker never sees it.</param>
internal sealed class TrackRun(Func<RgbImage, Box, IBoxTracker> start, Box first, GroundTruth? truth)
{
    private readonly Stopwatch clock = new();

    public int Frames { get; private set; }
    public int LostFrames { get; private set; }
    public BoxScore Score { get; } = new();
    public LostFlagScore LostFlag { get; } = new();

    /// <summary>By the clock, with reading and writing included.</summary>
    public double FramesPerSecond => Frames / clock.Elapsed.TotalSeconds;

    /// <summary>A skipped frame gets the last box, flagged as lost, and is left out of the scores.</summary>
    public void Follow(IEnumerable<VideoFrame> frames, TextWriter csv, VideoWriter? video)
    {
        clock.Start();
        csv.WriteLine("frame,x,y,w,h,confidence,lost");
        IBoxTracker? tracker = null;
        Box box = first;
        foreach (VideoFrame frame in frames)
        {
            (float confidence, bool lost) = (0, true);
            if (frame.Image is RgbImage image)
            {
                box = tracker?.Track(image) ?? first;
                tracker ??= start(image, first);
                (confidence, lost) = (tracker.Confidence, tracker.IsLost);
                if (truth?[frame.Number] is Box label) Score.Add(box, label);
                if (truth?.IsLabelled(frame.Number) == true) LostFlag.Add(box, lost, truth[frame.Number]);
                video?.Write(Annotate(image, box, lost), frame.TimeS ?? frame.Number / video.FramesPerSecond);
            }

            csv.WriteLine(
                $"{frame.Number},{box.Left:0.##},{box.Top:0.##},{box.Width:0.##},{box.Height:0.##}," +
                $"{confidence:0.###},{(lost ? 1 : 0)}");
            if (lost) LostFrames++;
            Frames++;
        }

        clock.Stop();
    }

    private RgbImage Annotate(RgbImage frame, Box box, bool lost)
    {
        var canvas = new RgbImage(frame.Width, frame.Height);
        frame.Pixels.CopyTo(canvas.Pixels, 0);
        if (truth?[Frames] is Box label)
            canvas.DrawBox(label.Left, label.Top, label.Width, label.Height, Annotation.Cyan);
        canvas.DrawBox(box.Left, box.Top, box.Width, box.Height, lost ? Annotation.Magenta : Annotation.Yellow);
        return canvas;
    }
}
