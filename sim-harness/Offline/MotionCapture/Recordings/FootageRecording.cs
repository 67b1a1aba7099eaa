using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// A folder with a video or a folder of images for each camera. Their first frames are one instant, and the later ones
/// are placed by their time stamps on a clock as fast as the fastest camera.
/// </summary>
internal sealed class FootageRecording : ArenaRecording
{
    private readonly RecordingOptions options;
    private readonly CameraFootage[] footage;
    private readonly string[] paths;
    private FeatureDetector[] detectors = [];
    private double? framesPerSecond;

    public FootageRecording(string folder, CameraRig rig, RecordingOptions options)
    {
        (Rig, this.options) = (rig, options);
        footage = [.. rig.Cameras.Select(camera => new CameraFootage(folder, rig, camera))];
        paths = [.. footage.Select(each => each.FindVideo() ?? throw new InputException(
            $"{folder}: has no {BraidRecording.Detections}, and no video or image folder named " +
            $"'{each.Camera.Name}' to match that camera of {rig.Source}."))];
        framesPerSecond = footage.Zip(paths, StatedRate).Max();
    }

    public override CameraRig Rig { get; }
    public override double? FramesPerSecond => framesPerSecond;
    public override IEnumerable<string> Files => paths;

    /// <summary>Reads each camera's footage once, for its background and its rate.</summary>
    public override void Prepare(Action<double> progress) => detectors =
        [.. paths.Select((_, camera) =>
            FirstPass(camera, fraction => progress((camera + fraction) / paths.Length / 2)))];

    /// <summary>Ends with the shortest video, since cameras are seldom stopped together.</summary>
    public override IEnumerable<FeatureFrame> Frames(Action<double>? progress = null)
    {
        var sources = new List<FrameSource>();
        IEnumerator<PlacedImage>[] cameras = [];
        try
        {
            foreach (string path in paths) sources.Add(FrameSource.Open(path));
            cameras = [.. sources.Select(source => PlacedImage
                .Of(source.Read(fraction => progress?.Invoke((1 + fraction) / 2)), FramesPerSecond).GetEnumerator())];
            double lastOffset = 0;
            for (long number = 0; Advance(cameras, number); number++)
            {
                PlacedImage[] images = [.. cameras.Select(camera => camera.Current)];
                var frame = FeatureFrame.Of(number, [.. images.Zip(detectors, Detect)]);
                double offset =
                    images.Average(each => each.Image is null ? null : (double?)each.OffsetFrames) ?? lastOffset;
                frame.Timestamp = (number + offset) / (options.FramesPerSecond ?? FramesPerSecond) ?? double.NaN;
                (frame.ElapsedFrames, lastOffset) = (1 + offset - lastOffset, offset);
                yield return frame;
            }

            Warnings.AddRange(sources.SelectMany(source => source.Warnings));
            Warnings.AddRange(paths.Where((_, camera) => detectors[camera].Restarts > 0).Select(path =>
                $"{path}: most of the picture changed for good, so its background was taken anew. Did it move?"));
        }
        finally
        {
            foreach (IDisposable camera in cameras) camera.Dispose();
            sources.ForEach(source => source.Dispose());
        }
    }

    private bool Advance(IEnumerator<PlacedImage>[] cameras, long number)
    {
        bool[] goOn = [.. cameras.Select(camera => camera.MoveNext())];
        if (Array.IndexOf(goOn, false) is not (>= 0 and int ended)) return true;

        // Cameras of different rates end a frame apart however well they are stopped.
        if (cameras.Any(camera => camera.MoveNext()))
            Warnings.Add($"{paths[ended]} ends first, after {number} frames. Did all start together?");
        return false;
    }

    private FeatureDetector FirstPass(int camera, Action<double> progress)
    {
        using var source = FrameSource.Open(paths[camera]);
        RgbImage? emptyArena = footage[camera].ReadEmptyArena(source.Levels);
        var peakRate = new PeakRate();
        RgbImage median = InitialBackground.Median(source.Read(progress).Select(peakRate.Note).OfType<RgbImage>());
        framesPerSecond = peakRate.Or(framesPerSecond);
        return FeatureDetector.StartingFrom(median, emptyArena, options.Threshold);
    }

    private static List<Feature>? Detect(PlacedImage placed, FeatureDetector detector) =>
        placed.Image is RgbImage image ? detector.Find(image) : null;

    private static double? StatedRate(CameraFootage camera, string path)
    {
        using FrameSource source = camera.Open(path);
        return source.FramesPerSecond;
    }
}
