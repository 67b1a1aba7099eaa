using BioTrack.Files;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// The camera YAML files that a user named, and which camera each is of: the one named before an equals sign, in the
/// file or by the file; or the only one.
/// </summary>
internal sealed class LensFiles(string[] arguments)
{
    private readonly CameraYaml[] files = [.. arguments.Select(Read)];

    public IEnumerable<string> Paths => files.Select(file => file.Source);

    public (int Width, int Height)? SizeOf(string camera) =>
        (Find(camera) ?? (files is [CameraYaml only] ? only : null))?.Size;

    /// <summary>Null for a camera that has no file.</summary>
    public LensModel?[] LensesOf(IReadOnlyList<MeasuredPoints> cameras)
    {
        CameraYaml?[] chosen =
            cameras.Count == 1 && files.Length == 1 ? [files[0]] : [.. cameras.Select(each => Find(each.Camera))];
        if (files.Except(chosen).FirstOrDefault() is CameraYaml unused)
        {
            throw new InputException(
                $"{unused.Source}: is of camera '{unused.Name}', which has no points or another lens already. Give " +
                $"--lens NAME=FILE, where NAME is one of {string.Join(", ", cameras.Select(each => each.Camera))}.");
        }

        foreach ((MeasuredPoints camera, CameraYaml? file) in cameras.Zip(chosen))
        {
            if (file?.Size is not (int width, int height) || (width, height) == (camera.Width, camera.Height)) continue;
            throw camera.Fault(
                $"has an image of {camera.Width} x {camera.Height}, but {file.Source} is for {width} x {height}.");
        }

        return [.. chosen.Select(file => file?.Lens)];
    }

    private static CameraYaml Read(string argument) =>
        argument.Split('=', 2) is [string name, string path] && !File.Exists(argument)
            ? CameraYaml.Read(path) with { Name = name }
            : CameraYaml.Read(argument);

    private CameraYaml? Find(string camera) => Array.Find(files, file => CameraRig.IsSameName(file.Name, camera))
        ?? Array.Find(files, file => CameraRig.IsSameName(Path.GetFileNameWithoutExtension(file.Source), camera));
}
