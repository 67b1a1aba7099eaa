using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.MotionCapture;
using BioTrack.MotionCapture.Recordings;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaTrackCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("recording")
        {
            Description = "A folder with calibration.xml and a video or image folder named after each camera; " +
                "detections in Braid's layout, as a folder or a .braidz; or a flytrax CSV.",
        };
        Option<string> output = RobotCommand.Out("The CSV to write, in the columns of Braid's kalman_estimates.");
        var tracking = new ArenaTrackingOptions("Frames a second. [default: what the videos or timestamps say]");
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "track",
            "Follow whatever moves in the arena, in 3D, from one or more calibrated cameras.",
            "arena track footage --fps 30 --out tracks.csv");
        return command.With([input, output, .. tracking.All, json], (parsed, terminal, cancel) =>
        {
            (string path, string outPath) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
            ArenaCommand.RequireFreeOutput(outPath, parsed.GetValue(json));
            RecordingOptions options = tracking.ForRecording(parsed);
            using var recording = ArenaRecording.Open(path, options);
            ArenaCommand.RequireNoInput(
                outPath, [path, recording.Rig.Source, .. options.Calibration.Paths, .. recording.Files]);
            if ((options.FramesPerSecond ?? recording.FramesPerSecond) is null)
                throw new InputException($"{path}: does not tell its frame rate; give --fps.");

            TrackingRun run = terminal.WithProgress("Tracking", progress => TrackingRun.Write(
                outPath, recording, options.FramesPerSecond, tracking.ForTracker(parsed),
                progress + (_ => cancel.ThrowIfCancellationRequested())));
            ArenaCommand.Warn(terminal, run.Warnings);
            if (parsed.GetValue(json)) terminal.Json(run);
            else if (outPath != OutputFile.StandardOutput) Print(terminal, run, outPath);
        });
    }

    private static void Print(Terminal terminal, TrackingRun run, string path)
    {
        terminal.Table(
            ["camera", "detections", "used", "mean reprojection error"],
            run.Cameras.Select(use => (string[])
                [use.Camera, $"{use.Detections}", $"{use.Used}", ArenaCommand.Pixels(use.MeanErrorPx)]));
        terminal.Out.WriteLine($"Frames: {run.Frames}. Objects: {run.Objects}. Wrote {run.Rows} rows to {path}.");
    }
}
