namespace BioTrack.Files;

/// <summary>Writes a result beside its place and moves it in when whole, so a failure spoils no earlier file.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        if (Directory.Exists(path)) throw new InputException($"{path}: is a folder; name a file to write.");
        string draft = $"{path}.{Environment.ProcessId}.part";
        try
        {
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
}
