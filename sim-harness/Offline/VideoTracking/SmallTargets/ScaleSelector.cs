using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>
/// Chooses the subsampling by running the ESTMD at several on a video's opening. At the target's scale, one response
/// stands out and moves on smoothly. At the others, the strongest hops about the background.
/// </summary>
internal static class ScaleSelector
{
    /// <summary>The ESTMD answers best to a target of about this many samples.</summary>
    private const double TargetSamples = 2.5;

    /// <summary>A coarser view is too small to tell a lone target from chance.</summary>
    private const int LeastSideSamples = 22;

    /// <summary>
    /// The scales are compared over a window that is at least this long, in frames and in model time.
    /// </summary>
    private const int WindowFrames = 48, WindowMs = 150;

    /// <summary>A target may come late, so further windows are tried, as far as their frames fit in memory.</summary>
    private const int MostWindows = 6, MostBytes = 512 << 20;

    /// <summary>
    /// Fractions of a window's frames with a clear target. Backgrounds alone reach a quarter. The survey ends at the
    /// second, and all scales above the third are as good.
    /// </summary>
    private const double LeastClear = 0.3, ConvincingClear = 0.5, AmpleClear = 0.7;

    /// <summary>Short of that, a scale with this fraction of the best one's clear frames is as good as it.</summary>
    private const double NearBestFraction = 0.8;

    private static readonly int[] Steps = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

    public static int ForTargetSize(double pixels) =>
        Math.Max(1, (int)Math.Round(pixels / TargetSamples, MidpointRounding.AwayFromZero));

    /// <summary>The finest subsampling that keeps a frame within a number of samples.</summary>
    public static int Finest(int width, int height, int mostSamples) =>
        Steps.First(step => width / step * (height / step) <= mostSamples);

    /// <summary>Null where no scale shows a clear target.</summary>
    public static int? Survey(FrameSource footage, DetectSettings settings, int finest, CancellationToken cancel)
    {
        (int width, int height) = (footage.Width, footage.Height);
        int[] steps = [.. Steps.Where(step =>
            step == finest || (step > finest && Math.Min(width, height) / step >= LeastSideSamples))];
        if (steps is [int only]) return only;

        ScaleTrial[] trials = [.. steps.Select(step => new ScaleTrial(width, height, step, settings))];
        int window = Math.Max(WindowFrames, settings.Timing.Frames(WindowMs));
        int frames = Math.Min(MostWindows * window, MostBytes / (3 * width * height));
        (double Clear, int? Step) best = (LeastClear, null);
        foreach (RgbImage[] images in footage.Peek().Take(frames).Chunk(window))
        {
            cancel.ThrowIfCancellationRequested();
            (int Step, double Clear, double Strength)[] results = [.. trials.Select(trial => trial.Run(images))];
            double clearest = results.Max(result => result.Clear);
            double enough = Math.Min(AmpleClear, NearBestFraction * clearest);
            int step = results.Where(result => result.Clear >= enough).MaxBy(result => result.Strength).Step;
            if (clearest > best.Clear) best = (clearest, step);
            if (clearest >= ConvincingClear) break;
        }

        return best.Step;
    }
}
