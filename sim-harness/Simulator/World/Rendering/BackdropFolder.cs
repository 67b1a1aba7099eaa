using BioTrack.Files;
using BioTrack.Media;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>A folder of panoramas. The seed alone picks one, so a trial looks the same in every run.</summary>
internal sealed class BackdropFolder
{
    private const int MaxImages = 200;

    private readonly Lazy<Backdrop>[] _backdrops;

    public BackdropFolder(string folder)
    {
        if (!Directory.Exists(folder)) throw new InputException($"{folder}: no such folder.");
        string[] files = [.. Directory.EnumerateFiles(folder).Where(ImageFolder.IsImage).Order(StringComparer.Ordinal)];
        if (files.Length == 0) throw new InputException($"{folder}: holds no JPEG, PNG, BMP or WebP images.");
        if (files.Length > MaxImages)
            throw new InputException($"{folder}: holds {files.Length} images; the limit is {MaxImages}.");
        _backdrops = [.. files.Select(file => new Lazy<Backdrop>(() => Backdrop.Load(file)))];
    }

    public Backdrop For(int seed) => _backdrops[(uint)seed % _backdrops.Length].Value;
}
