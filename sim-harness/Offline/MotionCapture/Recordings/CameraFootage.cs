using BioTrack.Files;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>The files of one camera in a folder of footage, which are named after it.</summary>
/// <param name="Folder">Null if there is none, and so no file.</param>
internal sealed record CameraFootage(string? Folder, CameraRig Rig, CalibratedCamera Camera)
{
    /// <summary>May hold a picture of the empty arena from each camera.</summary>
    public const string BackgroundFolder = "background";

    private static readonly string[] VideoEndings =
    [
        ".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".mpg", ".mpeg", ".mts", ".ts", ".wmv", ".y4m", ".h264",
        ".tif", ".tiff",
    ];

    /// <summary>Its video or its folder of images.</summary>
    public string? FindVideo()
    {
        string[] found = Folder is null ? [] :
        [
            .. Directory.GetDirectories(Folder).Where(path => Rig.Find(Path.GetFileName(path)) == Camera),
            .. Directory.GetFiles(Folder).Where(path => IsNamedAfterCamera(path)
                && VideoEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)),
        ];

        // A TIFF beside a video is a still, such as the one that the marks were read from.
        if (found.Length > 1) found = Array.FindAll(found, path => !ImageFolder.IsImage(path));
        return found.Length < 2
            ? found.FirstOrDefault()
            : throw new InputException($"{found[0]} and {found[1]} are both of camera '{Camera.Name}'; keep one.");
    }

    /// <summary>Opens footage, which must have the size that the camera was calibrated at.</summary>
    public FrameSource Open(string path)
    {
        var source = FrameSource.Open(path);
        if ((source.Width, source.Height) == (Camera.Width, Camera.Height)) return source;
        source.Dispose();
        throw WrongSize(path, source.Width, source.Height);
    }

    /// <param name="levels">Those of the footage, if it has more than 8 bits.</param>
    public RgbImage? ReadEmptyArena(LevelRange? levels)
    {
        string pictures = Path.Join(Folder, BackgroundFolder);
        if (Folder is null || !Directory.Exists(pictures)) return null;
        string? path = Directory.GetFiles(pictures).Where(ImageFolder.IsImage).Order()
            .FirstOrDefault(IsNamedAfterCamera);
        if (path is null) return null;
        RgbImage picture = ImageFile.Read(path, levels);
        return (picture.Width, picture.Height) == (Camera.Width, Camera.Height)
            ? picture
            : throw WrongSize(path, picture.Width, picture.Height);
    }

    public InputException WrongSize(string source, int width, int height) => new(
        $"{Rig.Source}: does not match {source}: camera '{Camera.Name}' was calibrated at " +
        $"{Camera.Width} x {Camera.Height} pixels, not {width} x {height}.");

    private bool IsNamedAfterCamera(string file) => Rig.Find(Path.GetFileNameWithoutExtension(file)) == Camera;
}
