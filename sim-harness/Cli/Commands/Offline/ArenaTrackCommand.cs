using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.MotionCapture;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Recordings;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaTrackCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("recording")
        {
            Description = "A folder with calibration.xml and a video or image folder named after each camera; " +
                "or detections in Braid's layout, as a folder or a .braidz.",
        };
        Option<string> output = RobotCommand.Out("The CSV to write, in the columns of Braid's kalman_estimates.");
        Option<double?> fps = ArenaCommand.Fps("Frames a second. [default: what the videos or timestamps say]");
        var calibration = new Option<string>("--calibration")
        {
            Description = "Use this in place of calibration.xml.",
            HelpName = "FILE",
        };
        Option<double?> height = RobotCommand.Number(
            "--height", "METRES", -1000, 1000, "Objects stay at this z. [default: 0 with one camera, else free]");
        Option<double?> threshold = RobotCommand.Number(
            "--threshold", "LEVELS", 1, 254,
            $"The least difference from the background, of 255. [default: {FeatureDetector.DefaultThreshold}]");
        Option<double?> minArea = RobotCommand.Number("--min-area", "PIXELS", 0, 1e9, "Ignore smaller features.");
        var bodyAxis = new Option<bool>("--body-axis") { Description = "Add columns axis_x, axis_y and axis_z." };
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "track",
            "Follow whatever moves in the arena, in 3D, from one or more calibrated cameras.",
            "arena track footage --fps 30 --out tracks.csv");
        Symbol[] symbols = [input, output, fps, calibration, height, threshold, minArea, bodyAxis, json];
        return command.With(symbols, (parsed, terminal, cancel) =>
        {
            (string path, string outPath) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
            using var recording = ArenaRecording.Open(
                path, parsed.GetValue(calibration), parsed.GetValue(threshold) ?? FeatureDetector.DefaultThreshold);
            ArenaCommand.RequireNoInput(outPath, [path, recording.Rig.Source, .. recording.Files]);
            double rate = parsed.GetValue(fps) ?? recording.FramesPerSecond
                ?? throw new InputException($"{path}: does not tell its frame rate; give --fps.");
            var options = new TrackerOptions(
                parsed.GetValue(height), parsed.GetValue(minArea) ?? 0, parsed.GetValue(bodyAxis));

            TrackingRun run = terminal.WithProgress("Tracking", progress => TrackingRun.Write(
                outPath, recording, rate, options, progress + (_ => cancel.ThrowIfCancellationRequested())));
            ArenaCommand.Warn(terminal, run.Warnings);
            if (parsed.GetValue(json)) terminal.Json(run);
            else Print(terminal, run, outPath);
        });
    }

    private static void Print(Terminal terminal, TrackingRun run, string path)
    {
        terminal.Table(
            ["camera", "detections", "used", "mean reprojection error"],
            run.Cameras.Select(use => (string[])
                [use.Camera, $"{use.Detections}", $"{use.Used}", use.MeanErrorPx is double px ? $"{px:F2} px" : "-"]));
        terminal.Out.WriteLine($"Frames: {run.Frames}. Objects: {run.Objects}. Wrote {run.Rows} rows to {path}.");
    }
}
