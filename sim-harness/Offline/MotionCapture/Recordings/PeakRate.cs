using BioTrack.Media;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// The highest frame rate that a video keeps up for a while. One of variable rate states only its mean.
/// </summary>
internal sealed class PeakRate
{
    // So many intervals even out the jitter and rounding of time stamps to less than the margin.
    private const int Intervals = 20;
    private const double Margin = 1.05;

    // Beyond this many times the stated rate, it is the time stamps that are wrong.
    private const double MaxRatio = 4;

    private readonly Queue<double> recentS = [];
    private double peak;

    /// <summary>Notes a frame's time, and passes its image on.</summary>
    public RgbImage? Note(VideoFrame frame)
    {
        if (frame.TimeS is not double timeS) return frame.Image;
        if (recentS.Count == Intervals) peak = Math.Max(peak, Intervals / (timeS - recentS.Dequeue()));
        recentS.Enqueue(timeS);
        return frame.Image;
    }

    public double? Or(double? stated) =>
        peak > Margin * stated ? Math.Min(Math.Round(peak, 2), MaxRatio * stated!.Value) : stated;
}
