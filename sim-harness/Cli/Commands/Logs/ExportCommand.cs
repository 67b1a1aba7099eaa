using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.Media;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Cli.Commands.Logs;

internal static class ExportCommand
{
    public static Command Create()
    {
        var log = new LogArgument();
        Option<string> output = CommonOptions.Out(
            "The table to write, - for standard output, or a new folder for frames. [default: beside the log]");
        var topic = new Option<string>("--topic")
        {
            Description = $"What to export: {string.Join(", ", CsvExport.Topics)}, or frames as PNG images.",
            HelpName = "NAME",
            DefaultValueFactory = _ => CsvExport.Topics.First(),
        };

        Command command = Help.Command(
            "export", "Write a log as CSV, one row a tick, or its frames as images.",
            "export chase.mcap --out chase.csv");
        return command.With([log, output, topic], (parsed, terminal, cancel) =>
        {
            string name = parsed.GetRequiredValue(topic), stem = Path.ChangeExtension(log.PathIn(parsed), null);
            bool frames = name.TrimStart('/').ToLowerInvariant() is "frames" or "camera";
            string path = parsed.GetValue(output) ?? (frames ? $"{stem}-frames" : $"{stem}.csv");
            long Write(LogReader reader) =>
                frames ? WriteFrames(reader, path) : CsvExport.Write(reader, name, path, terminal.Out);

            bool toFile = !OutputFile.IsDevice(path);
            long count = log.Read(parsed, Write, showProgress: toFile, cancel);
            string things = $"{(frames ? "frame" : "row")}{(count == 1 ? "" : "s")}";
            if (toFile) terminal.Out.WriteLine($"Wrote {count:N0} {things} to {path}.");
        });
    }

    /// <summary>Numbered from 0, as `detect` and `track` count them, with a table of their times.</summary>
    private static long WriteFrames(LogReader log, string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || OutputFile.IsDevice(folder) || File.Exists(folder))
            throw new InputException($"--out {folder}: frames need a folder.");
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException($"{folder}: is not empty. Name a new folder, so that two runs do not mix.");

        // Asked first, so that a log with no frames leaves no folder behind.
        _ = LoggedFrames.Read(log).First();
        IEnumerable<object?[]> rows = LoggedFrames.Read(log).Select(object?[] (frame, number) =>
        {
            string file = $"{number:D6}.png";
            ImageFile.WritePng(Path.Join(folder, file), Yuv.ToImage(frame.Yuyv));
            return [number, frame.TimeS, frame.Tick?.Number, file];
        });
        return CsvExport.WriteRows(
            Path.Join(folder, "frames.csv"),
            rows.Prepend(["frame", "time_s", TickJson.NumberKey, "file"]),
            $"{log.Name}: holds no frames.");
    }
}
