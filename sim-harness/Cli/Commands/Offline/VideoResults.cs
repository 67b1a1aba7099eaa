using System.CommandLine;
using BioTrack.Files;
using BioTrack.Media;

namespace BioTrack.Cli.Commands.Offline;

/// <summary>How the commands that work through a video write their results.</summary>
internal static class VideoResults
{
    public static Argument<string> Input() =>
        new("input") { Description = "A video, a folder of images, or a TIFF file of many pages." };

    public static Option<bool> IgnoreGaps() => new("--ignore-gaps")
    {
        Description = "Number a video's pictures in turn. By default, a gap in its time stamps counts as lost frames.",
    };

    public static void PrintWarnings(Terminal terminal, FrameSource footage)
    {
        foreach (string warning in footage.Warnings) terminal.Error.WriteLine($"biotrack: {warning}");
    }

    public static VideoWriter? OpenVideo(string? path, FrameSource footage, double framesPerSecond) =>
        path is null
            ? null
            : new VideoWriter(path, footage.Width, footage.Height, framesPerSecond, footage.PixelAspect);

    public static void PrintPaths(Terminal terminal, string csvPath, string? videoPath) =>
        terminal.Out.WriteLine(videoPath is null ? $"Wrote {csvPath}." : $"Wrote {csvPath} and {videoPath}.");

    /// <summary>A video that breaks near its end must not cost the hour that was spent on it.</summary>
    public static void WriteOrSalvage(string path, Action<TextWriter> write) => OutputFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        try
        {
            write(writer);
        }
        catch (InputException fault) when (stream is { CanRead: true, CanSeek: true })
        {
            string salvage = Path.ChangeExtension(path, ".partial.csv");
            writer.Flush();
            stream.Position = 0;
            OutputFile.Write(salvage, stream.CopyTo);
            throw new InputException($"{fault.Message} The rows up to there are in {salvage}.", fault);
        }
    });

    public static void RefuseOverwriting(params (string Name, string? Path)[] files)
    {
        Dictionary<string, string> uses = [];
        foreach ((string name, string? path) in files.Where(file => file.Path is not null))
        {
            if (path!.Length == 0) throw new InputException($"{name}: the name is empty.");
            string full = Path.GetFullPath(path);
            if (!uses.TryAdd(full, name)) throw new InputException($"{name} {path}: would overwrite {uses[full]}.");
        }
    }
}
