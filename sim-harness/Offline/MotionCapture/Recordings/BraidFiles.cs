using System.IO.Compression;
using BioTrack.Files;

namespace BioTrack.MotionCapture.Recordings;

/// <summary>The files of a recording, in a folder or in a .braidz (a ZIP archive), each plain or gzipped.</summary>
internal sealed class BraidFiles(string path) : IDisposable
{
    private const string Gzipped = ".gz";

    private readonly ZipArchive? archive = Directory.Exists(path) ? null : OpenArchive(path);

    public bool Has(string name) => Find(name) is not null;

    public string PathOf(string name) => Path.Combine(path, Find(name) ?? name);

    public static Stream Unzipped(Stream stream, string name) =>
        name.EndsWith(Gzipped, StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(stream, CompressionMode.Decompress)
            : stream;

    /// <summary>Hands a file's stream, and its name for messages, to a reader that takes it over.</summary>
    public T Open<T>(string name, Func<Stream, string, T> read)
    {
        string found = Find(name) ?? throw new InputException($"{path}: has no {name}.");
        string shown = Path.Combine(path, found);
        try
        {
            return read(Unzipped(archive?.GetEntry(found)!.Open() ?? InputFile.Open(shown), found), shown);
        }
        catch (InvalidDataException e)
        {
            throw new InputException($"{shown}: the compressed data is damaged or cut short.", e);
        }
    }

    public void Dispose() => archive?.Dispose();

    // An archive made by hand has the files one folder down.
    private string? Find(string name) => List()
        .Where(file => Is(file, name) || Is(file, name + Gzipped))
        .MinBy(file => file.Length);

    private static bool Is(string file, string name) =>
        Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> List() =>
        archive?.Entries.Select(entry => entry.FullName)
            ?? new DirectoryInfo(path).GetFiles().Select(file => file.Name);

    private static ZipArchive OpenArchive(string path)
    {
        FileStream file = InputFile.Open(path);
        try
        {
            var archive = new ZipArchive(file);

            // The list of entries is read on first use, and may be the damaged part.
            _ = archive.Entries;
            return archive;
        }
        catch (InvalidDataException e)
        {
            file.Dispose();
            throw new InputException($"{path}: is neither a folder nor a whole .braidz archive.", e);
        }
    }
}
