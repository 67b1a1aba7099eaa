using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>A folder of pictures as frames, in natural order: frame2 comes before Frame10.</summary>
internal sealed partial class ImageFolder : FrameSource
{
    private const int LongestNumber = 32;
    private static readonly string[] Extensions = [".jpg", ".jpeg", ".png", ".bmp", ".webp"];

    private readonly string[] files;

    public ImageFolder(string path) : base(path)
    {
        // Tracking benchmarks keep the frames in img/, beside their labels and perhaps a preview.
        files = Directory.EnumerateDirectories(path)
            .Where(folder => Path.GetFileName(folder).Equals("img", StringComparison.OrdinalIgnoreCase))
            .Prepend(path)
            .Select(ListFrames)
            .MaxBy(frames => frames.Length)!;
        if (files.Length == 0) throw new InputException($"{path}: holds no JPEG, PNG, BMP or WebP images.");
        FrameCount = files.Length;
    }

    protected override RgbImage? Decode(int index) => index < files.Length ? ImageFile.Read(files[index]) : null;

    protected override string FileOf(int index) => files[index];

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
