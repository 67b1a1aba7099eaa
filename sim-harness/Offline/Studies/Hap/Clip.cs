using BioTrack.Files;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>Frames that can be gone through more than once, and the target in the first.</summary>
internal sealed record Clip(IEnumerable<ColourField> Views, Box Target)
{
    public const int MaxFrames = 20_000;

    public static Clip Open(string path, Box target, Action<double>? progress) => new(Read(path, progress), target);

    /// <summary>For each tracker, λ in every frame after the first. One pass serves them all.</summary>
    public List<float>[] Resemblances(params FilterTuning[] tunings)
    {
        List<float>[] traces = [.. tunings.Select(_ => new List<float>())];
        FilteredMeanShift[]? trackers = null;
        foreach (ColourField view in Views)
        {
            foreach ((FilteredMeanShift tracker, List<float> trace) in (trackers ?? []).Zip(traces))
                trace.Add(tracker.Track(view));
            trackers ??= [.. tunings.Select(tuning => new FilteredMeanShift(view, Target, tuning))];
        }

        return traces;
    }

    private static IEnumerable<ColourField> Read(string path, Action<double>? progress)
    {
        using FrameSource source = FrameSource.Open(path);
        foreach ((int index, RgbImage frame) in source.Frames(progress).Index())
        {
            if (Math.Max(index + 1, source.FrameCount ?? 0) > MaxFrames)
                throw new InputException($"{path}: is over the limit of {MaxFrames:N0} frames for a calibration.");
            yield return (x, y) =>
            {
                int column = Math.Clamp((int)x, 0, frame.Width - 1), row = Math.Clamp((int)y, 0, frame.Height - 1);
                int at = 3 * (row * frame.Width + column);
                return frame.Pixels[at] << 16 | frame.Pixels[at + 1] << 8 | frame.Pixels[at + 2];
            };
        }
    }
}
