using System.Globalization;
using System.Text;
using BioTrack.Files;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// A file that other programs may read while it grows. Each flush appends whole lines in one write, so a killed process
/// leaves no half row. It is made at the first flush, so a run that finds no camera replaces nothing.
/// </summary>
internal sealed class LiveTableWriter : StringWriter
{
    private readonly string path;
    private Stream? file;

    /// <param name="replace">A live run cannot be repeated, so its file is replaced only on request.</param>
    public LiveTableWriter(string path, bool replace) : base(CultureInfo.InvariantCulture)
    {
        if (path == "" || Directory.Exists(path)) throw new InputException($"--out '{path}': name a file to write.");
        if (!replace && File.Exists(path) && !OutputFile.IsDevice(path))
            throw new InputException($"{path}: exists already. Name another file, or give --force to replace it.");
        (this.path, NewLine) = (path, "\n");
    }

    public override void Flush()
    {
        try
        {
            (file ??= Create()).Write(Encoding.UTF8.GetBytes(ToString()));
            GetStringBuilder().Clear();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written: {e.Message}", e);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) file?.Dispose();
        base.Dispose(disposing);
    }

    private Stream Create()
    {
        if (path == OutputFile.StandardOutput) return Console.OpenStandardOutput();
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }
}
