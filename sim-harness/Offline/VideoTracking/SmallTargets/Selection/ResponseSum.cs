using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Sums the responses of the frames between two updates of the grid tracker: 4 ms, or one frame.</summary>
internal sealed class ResponseSum(int width, int height, Timing timing)
{
    private const int PaperFrames = 4;

    private int added;

    public int Frames { get; } = timing.Frames(PaperFrames);
    public double Seconds => Frames * timing.FrameMs / 1000;

    /// <summary>How many of the paper's updates take as long as one of these.</summary>
    public int PaperUpdates => (int)Math.Round(Frames * timing.FrameMs / PaperFrames);

    /// <summary>Scaled to four frames, so that the paper's threshold and bins apply at any rate.</summary>
    public Plane Sum { get; } = new(width, height);

    public static float PerFrame(float sum) => sum / PaperFrames;

    /// <summary>True when the sum is whole. Null stands for a frame that was not seen.</summary>
    public bool Add(Plane? response)
    {
        if (added == 0) Sum.Clear();
        if (response is not null) Sum.Add(response, (float)PaperFrames / Frames);
        added = (added + 1) % Frames;
        return added == 0;
    }
}
