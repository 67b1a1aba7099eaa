using BioTrack.Files;
using BioTrack.Media;

namespace BioTrack.Studies;

/// <summary>The 360° panoramas that a study stages its trials on.</summary>
/// <param name="Source">Where they came from, in words for the user.</param>
internal sealed record Backgrounds(IReadOnlyList<RgbImage> Images, string Source)
{
    public const string DefaultFolder = "../shared/data/panoramas";
    private const int MostImages = 64;
    private const int GeneratedImages = 4;
    private const int GeneratedWidth = 1024;
    private const int CoarsestPatch = 128;

    /// <summary>The folder named, else the default folder, else generated scenery.</summary>
    public static Backgrounds Load(StudySettings settings)
    {
        string folder = settings.BackgroundFolder ?? DefaultFolder;
        if (!Directory.Exists(folder))
        {
            if (settings.BackgroundFolder is not null) throw new InputException($"{folder}: no such folder.");
            return Generate(settings.Seed);
        }

        string[] files = [.. Directory.EnumerateFiles(folder).Where(ImageFolder.IsImage).Order(StringComparer.Ordinal)];
        if (files.Length == 0) throw new InputException($"{folder}: holds no JPEG, PNG, BMP or WebP images.");
        if (files.Length > MostImages)
            throw new InputException($"{folder}: holds {files.Length} images; the limit is {MostImages}.");
        return new Backgrounds([.. files.Select(ImageFile.Read)], $"{files.Length} from {folder}");
    }

    public static Backgrounds Generate(int seed)
    {
        var random = new Random(seed);
        return new Backgrounds(
            [.. Enumerable.Range(0, GeneratedImages).Select(_ => Scenery(random))],
            $"{GeneratedImages} generated (name a folder of panoramas with --backgrounds)");
    }

    // Sharp-edged patches with equal contrast at every scale, as natural scenes have.
    private static RgbImage Scenery(Random random)
    {
        const int Level = 128, Contrast = 24, Tint = 8;
        var image = new RgbImage(GeneratedWidth, GeneratedWidth / 2);
        int[] sums = new int[image.Pixels.Length];
        for (int patch = CoarsestPatch; patch >= 2; patch /= 2)
        {
            int across = image.Width / patch, shiftX = random.Next(patch), shiftY = random.Next(patch);
            int[] shades = new int[across * across * 3];
            for (int i = 0, grey = 0; i < shades.Length; i++)
            {
                if (i % 3 == 0) grey = random.Next(-Contrast, Contrast + 1);
                shades[i] = grey + random.Next(-Tint, Tint + 1);
            }

            for (int i = 0; i < sums.Length; i++)
            {
                (int y, int x) = Math.DivRem(i / 3, image.Width);
                sums[i] += shades[((y + shiftY) / patch * across + (x + shiftX) / patch % across) * 3 + i % 3];
            }
        }

        for (int i = 0; i < sums.Length; i++) image.Pixels[i] = (byte)Math.Clamp(Level + sums[i], 0, 255);
        return image;
    }
}
