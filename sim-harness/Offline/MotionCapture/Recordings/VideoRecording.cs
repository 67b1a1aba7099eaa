using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>
/// A folder with a video or a folder of images for each camera, named after it. Their first frames are one instant.
/// </summary>
internal sealed class VideoRecording : ArenaRecording
{
    /// <summary>May hold a picture of the empty arena from each camera, named after it.</summary>
    public const string BackgroundFolder = "background";

    private const double SameRateFraction = 0.001;
    private static readonly string[] VideoEndings =
        [".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".mpg", ".mpeg", ".mts", ".ts", ".wmv", ".y4m", ".h264"];

    private readonly string folder;
    private readonly double threshold;
    private readonly string[] paths;

    public VideoRecording(string folder, CameraRig rig, double threshold)
    {
        (this.folder, Rig, this.threshold) = (folder, rig, threshold);
        paths = [.. rig.Cameras.Select(FootageOf)];
        double?[] rates = [.. rig.Cameras.Zip(paths, CheckedRate)];
        FramesPerSecond = rates.Max();
        if (rates.Min() < FramesPerSecond * (1 - SameRateFraction))
        {
            throw new InputException(
                $"{folder}: the videos are not synchronised: their rates run from {rates.Min():0.##} " +
                $"to {FramesPerSecond:0.##} frames/s.");
        }
    }

    public override CameraRig Rig { get; }
    public override double? FramesPerSecond { get; }
    public override IEnumerable<string> Files => paths;

    /// <summary>Ends with the shortest video, since cameras are seldom stopped together.</summary>
    public override IEnumerable<FeatureFrame> Frames(Action<double>? progress = null)
    {
        // Each camera's footage is read once for its background. Then all are read again, side by side.
        RgbImage[] backgrounds = [.. paths.Select((path, index) => FirstBackground(
            Rig.Cameras[index], path, fraction => progress?.Invoke((index + fraction) / paths.Length / 2)))];
        IEnumerator<List<Feature>>[] cameras = [.. paths.Zip(backgrounds, (path, background) =>
            Features(path, background, fraction => progress?.Invoke((1 + fraction) / 2)).GetEnumerator())];
        try
        {
            for (long number = 0; ; number++)
            {
                bool[] goOn = [.. cameras.Select(camera => camera.MoveNext())];
                if (Array.IndexOf(goOn, false) is >= 0 and int ended)
                {
                    if (goOn.Contains(true))
                        Warnings.Add($"{paths[ended]} ends first, after {number} frames. Did all start together?");
                    yield break;
                }

                yield return new FeatureFrame(number, [.. cameras.Select(camera => camera.Current)]);
            }
        }
        finally
        {
            foreach (IDisposable camera in cameras) camera.Dispose();
        }
    }

    private IEnumerable<List<Feature>> Features(string footage, RgbImage background, Action<double> progress)
    {
        var detector = new FeatureDetector(background, threshold);
        using var source = FrameSource.Open(footage);
        foreach (RgbImage frame in source.Frames(progress)) yield return detector.Find(frame);
    }

    private RgbImage FirstBackground(CalibratedCamera camera, string footage, Action<double> progress)
    {
        using var source = FrameSource.Open(footage);
        RgbImage median = InitialBackground.Median(source.Frames(progress));
        string pictures = Path.Combine(folder, BackgroundFolder);
        if (!Directory.Exists(pictures)
            || Directory.GetFiles(pictures).Order().FirstOrDefault(IsOfCamera) is not string path)
            return median;

        RgbImage picture = ImageFile.Read(path);
        RequireSize(camera, path, picture.Width, picture.Height);
        return InitialBackground.RemoveStationaryObjects(median, picture, threshold);

        bool IsOfCamera(string file) =>
            ImageFolder.IsImage(file) && Rig.Find(Path.GetFileNameWithoutExtension(file)) == camera;
    }

    private string FootageOf(CalibratedCamera camera)
    {
        string[] found =
        [
            .. Directory.GetDirectories(folder).Where(path => Rig.Find(Path.GetFileName(path)) == camera),
            .. Directory.GetFiles(folder).Where(path => Rig.Find(Path.GetFileNameWithoutExtension(path)) == camera
                && VideoEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)),
        ];
        return found switch
        {
            [string only] => only,
            [] => throw new InputException(
                $"{folder}: has no {BraidRecording.Detections}, and no video or image folder named " +
                $"'{camera.Name}' to match that camera of {Rig.Source}."),
            _ => throw new InputException($"{found[0]} and {found[1]} are both of camera '{camera.Name}'; keep one."),
        };
    }

    private double? CheckedRate(CalibratedCamera camera, string path)
    {
        using var source = FrameSource.Open(path);
        RequireSize(camera, path, source.Width, source.Height);
        return source.FramesPerSecond;
    }

    private void RequireSize(CalibratedCamera camera, string path, int width, int height)
    {
        if ((width, height) == (camera.Width, camera.Height)) return;
        throw new InputException(
            $"{Rig.Source}: does not match {path}: camera '{camera.Name}' was calibrated at " +
            $"{camera.Width} x {camera.Height} pixels, not {width} x {height}.");
    }
}
