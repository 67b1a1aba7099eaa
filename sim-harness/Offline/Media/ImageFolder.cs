using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>Finds the frames in a folder of pictures, in natural order: frame2 comes before Frame10.</summary>
internal static partial class ImageFolder
{
    private const int LongestNumber = 32;
    private static readonly string[] Extensions = [".jpg", ".jpeg", ".png", ".tif", ".tiff", ".bmp", ".webp"];

    /// <summary>Where the OTB and VOT benchmarks keep the frames, beside their labels and perhaps a preview.</summary>
    private static readonly string[] FrameFolders = ["img", "color"];

    public static string[] Frames(string path)
    {
        string[] files = Directory.EnumerateDirectories(path)
            .Where(folder => FrameFolders.Contains(Path.GetFileName(folder), StringComparer.OrdinalIgnoreCase))
            .Prepend(path)
            .Select(ListFrames)
            .MaxBy(frames => frames.Length)!;
        return files.Length > 0 ? files : throw new InputException($"{path}: holds no {ImageFile.Formats} images.");
    }

    private static string[] ListFrames(string folder)
    {
        string[] images = [.. Directory.EnumerateFiles(folder).Where(IsImage)];
        string[] numbered = [.. images.Where(file => Number().IsMatch(Stem(file)))];

        // Among numbered frames, a picture such as Folder.jpg or preview.png is a stray.
        IEnumerable<string> frames = numbered.Length > images.Length / 2 ? numbered : images;
        return [.. frames.OrderBy(SortKey, StringComparer.OrdinalIgnoreCase).ThenBy(f => f, StringComparer.Ordinal)];
    }

    // macOS leaves a hidden ._name.jpg beside each file that it copies.
    public static bool IsImage(string file) =>
        !Path.GetFileName(file).StartsWith('.')
        && Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    private static string SortKey(string file) =>
        Number().Replace(Stem(file), digits => digits.Value.PadLeft(LongestNumber, '0'));

    private static string Stem(string file) => Path.GetFileNameWithoutExtension(file);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
