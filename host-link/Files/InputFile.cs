namespace BioTrack.Files;

/// <summary>Opens a file that the user named, and says plainly why when it cannot.</summary>
internal static class InputFile
{
    public static FileStream Open(string path, long maxBytes = long.MaxValue)
    {
        if (Directory.Exists(path)) throw new InputException($"{path}: is a folder, not a file.");
        if (!File.Exists(path)) throw new InputException($"{path}: no such file.");

        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {e.Message}", e);
        }

        long length = file.CanSeek ? file.Length : 0;
        if (length <= maxBytes) return file;
        file.Dispose();
        throw new InputException($"{path}: has {length:N0} bytes; the limit is {maxBytes:N0}.");
    }
}
