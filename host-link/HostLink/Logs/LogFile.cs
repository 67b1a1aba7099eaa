using BioTrack.Files;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>The rule that a log, which cannot be made again, is never overwritten unasked.</summary>
internal static class LogFile
{
    /// <summary>Refuses early, before a robot is touched or a chase is run.</summary>
    public static void RequireFree(string path, bool overwrite)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException("--out: name a file to write.");
        if (path == OutputFile.StandardOutput)
            throw new InputException("--out -: a log needs a file, since its index is made from what was written.");
        if (Directory.Exists(path)) throw new InputException($"{path}: is a folder; name a file to write.");
        if (!overwrite && File.Exists(path))
            throw new InputException($"{path}: exists already. Name another, or add --force to replace it.");
    }

    /// <summary>Lets a table or a page replace an earlier one, but never a log.</summary>
    public static void RequireNoLog(string path)
    {
        if (path == OutputFile.StandardOutput) return;
        RequireFree(path, overwrite: true);
        if (IsMcap(path)) throw new InputException($"{path}: is a log, and would be lost. Name another file.");
    }

    /// <summary>By the mark at either end, since one of them may be cut off or damaged.</summary>
    public static bool IsMcap(string path)
    {
        if (new FileInfo(path) is not { Exists: true } found) return false;
        if ((found.ResolveLinkTarget(returnFinalTarget: true) ?? found) is not FileInfo { Exists: true, Length: > 0 })
            return false;
        using FileStream file = InputFile.Open(path);
        byte[] mark = new byte[McapFormat.Magic.Length];
        return ((long[])[0, Math.Max(0, file.Length - mark.Length)]).Any(offset =>
            RandomAccess.Read(file.SafeFileHandle, mark, offset) == mark.Length
            && McapFormat.Magic.SequenceEqual(mark));
    }

    /// <summary>Opens the log in its place and with no buffer, so that what was written outlives the process.</summary>
    public static FileStream Create(string path, bool overwrite)
    {
        RequireFree(path, overwrite);
        FileStream file;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            file = new FileStream(path, overwrite ? FileMode.Create : FileMode.CreateNew, FileAccess.ReadWrite,
                FileShare.Read, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written: {e.Message}", e);
        }

        if (file.CanSeek) return file;
        file.Dispose();
        throw new InputException($"{path}: is a pipe or a terminal; a log needs a file.");
    }
}
