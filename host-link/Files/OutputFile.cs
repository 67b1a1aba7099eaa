namespace BioTrack.Files;

/// <summary>Writes a result beside its place and moves it in when whole, so a failure spoils no earlier file.</summary>
internal static class OutputFile
{
    /// <summary>The name by which users ask for standard output. A file of that name is ./-.</summary>
    public const string StandardOutput = "-";

    public static void Write(string path, Action<Stream> write)
    {
        if (path == "") throw new InputException("The name of the file to write is empty.");
        if (path != StandardOutput && Directory.Exists(path))
            throw new InputException($"{path}: is a folder; name a file to write.");
        string draft = $"{path}.{Environment.ProcessId}.part";
        try
        {
            if (IsDevice(path))
            {
                using Stream device = path == StandardOutput
                    ? Console.OpenStandardOutput()
                    : new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (FileStream file = File.Create(draft)) write(file);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written: {e.Message}", e);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Standard output, or such as /dev/null, which a file moved there would replace.</summary>
    public static bool IsDevice(string path) => path == StandardOutput
        || (File.Exists(path) && Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd");
}
