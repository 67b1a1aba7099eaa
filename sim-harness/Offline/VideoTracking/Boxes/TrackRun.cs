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
    private RgbImage? canvas;

    public int Frames { get; private set; }
    public int LostFrames { get; private set; }
    public TrackingScore Score { get; } = new();

    /// <summary>By the clock, with reading and writing included.</summary>
    public double FramesPerSecond => Frames / clock.Elapsed.TotalSeconds;

    public void Follow(IEnumerable<RgbImage> frames, TextWriter csv, VideoWriter? video)
    {
        clock.Start();
        csv.WriteLine("frame,x,y,w,h");
        IBoxTracker? tracker = null;
        foreach (RgbImage frame in frames)
        {
            Box box = tracker?.Track(frame) ?? first;
            tracker ??= start(frame, first);
            csv.WriteLine($"{Frames},{box.Left:0.##},{box.Top:0.##},{box.Width:0.##},{box.Height:0.##}");
            if (truth?[Frames] is Box label) Score.Add(box, label);
            if (tracker.IsLost) LostFrames++;
            video?.Write(Annotate(frame, box, tracker.IsLost));
            Frames++;
        }

        clock.Stop();
    }

    private RgbImage Annotate(RgbImage frame, Box box, bool lost)
    {
        canvas ??= new RgbImage(frame.Width, frame.Height);
        frame.Pixels.CopyTo(canvas.Pixels, 0);
        if (truth?[Frames] is Box label)
            canvas.DrawBox(label.Left, label.Top, label.Width, label.Height, Annotation.Cyan);
        canvas.DrawBox(box.Left, box.Top, box.Width, box.Height, lost ? Annotation.Magenta : Annotation.Yellow);
        return canvas;
    }
}
