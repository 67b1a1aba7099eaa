using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Cli.Commands.Offline;

internal sealed class DetectCommand
{
    private const double LeastRate = 0.01, MostRate = 20_000, FastestPlayback = 60;

    private static readonly Dictionary<string, TrackerKind> TrackerNames =
        Enum.GetValues<TrackerKind>().ToDictionary(kind => kind.Label());

    private readonly Argument<string> input = VideoResults.Input();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<bool> ignoreGaps = VideoResults.IgnoreGaps();
    private readonly DetectScaleOptions scaleOptions = new();

    private readonly Option<double?> rate = new("--fps")
    {
        Description = "The rate at which the video was shot. A folder needs it. [default: what the video states]",
        HelpName = "F",
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The CSV file to write: frame,x,y,response. A response of 0 means that nothing was seen.",
        HelpName = "FILE",
        DefaultValueFactory = _ => "runs/detect.csv",
    };

    private readonly Option<string> videoFile = new("--video")
    {
        Description = "Also write the video with the target marked in yellow (magenta while a tracker coasts).",
        HelpName = "FILE",
    };

    private readonly Option<string> target = new Option<string>("--target")
    {
        Description = "Whether the target is darker or lighter than its background.",
        DefaultValueFactory = _ => "dark",
    }.AcceptOnlyFromAmong("dark", "light", "both");

    private readonly Option<string> tracker = new Option<string>("--tracker")
    {
        Description = "How to stay with one target among others. With none, the strongest response wins.",
        DefaultValueFactory = _ => "none",
    }.AcceptOnlyFromAmong([.. TrackerNames.Keys]);

    private readonly Option<double?> threshold = new("--threshold")
    {
        Description = "The least response that counts. [default: 0 with no tracker, " +
            $"{GridTracker.PaperThreshold} for grid and fixed-speed, {GainField.PaperThreshold} for the others]",
        HelpName = "R",
    };

    public static Command Create()
    {
        Command command = Help.Command(
            "detect", "Find a small moving target in each frame of a video, with an insect's motion detector (ESTMD).",
            "detect drone.mp4 --out drone.csv --video marked.mp4");
        var detect = new DetectCommand();
        command.Add(detect.input);
        Option[] options =
        [
            detect.rate, detect.output, detect.videoFile, detect.target, .. detect.scaleOptions.All, detect.tracker,
            detect.threshold, detect.ignoreGaps, detect.json,
        ];
        foreach (Option option in options) command.Add(option);
        command.SetAction((parsed, cancel) => Task.Run(() => detect.Run(parsed, cancel), cancel));
        return command;
    }

    public static double? Within(Option option, double? value, double least, double most) =>
        value is null || (value >= least && value <= most)
            ? value
            : throw new InputException($"{option.Name} {value}: must be from {least} to {most}.");

    private void Run(ParseResult parsed, CancellationToken cancel)
    {
        var terminal = new Terminal(parsed);
        (string csvPath, string? videoPath) = (parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
        using FrameSource footage = FrameSource.Open(parsed.GetRequiredValue(input), parsed.GetValue(ignoreGaps));
        VideoResults.RefuseOverwriting(
            ("the input", footage.Name), (output.Name, csvPath), (videoFile.Name, videoPath));
        double fps = Within(rate, parsed.GetValue(rate) ?? footage.FramesPerSecond, LeastRate, MostRate)
            ?? throw new InputException($"{rate.Name}: is needed, because {footage.Name} states no frame rate.");
        var settings = new DetectSettings(
            new Timing(fps), Enum.Parse<Polarity>(parsed.GetRequiredValue(target), ignoreCase: true),
            TrackerNames[parsed.GetRequiredValue(tracker)],
            (float?)Within(threshold, parsed.GetValue(threshold), 0, 100));

        using VideoWriter? video = VideoResults.OpenVideo(videoPath, footage, Math.Min(fps, FastestPlayback));
        DetectScale scale = scaleOptions.Choose(parsed, footage, settings, cancel);
        var run = new DetectRun(scale.Optics, settings);
        VideoResults.WriteOrSalvage(csvPath, csv => terminal.WithProgress("detect", fraction =>
        {
            try
            {
                IEnumerable<VideoFrame> frames = footage.Read(fraction).TakeWhile(_ => !cancel.IsCancellationRequested);
                run.Detect(frames, footage.FramesPerSecond, csv, video);
            }
            catch (InputException) when (cancel.IsCancellationRequested)
            {
                // Ctrl+C stops ffmpeg too, which is no fault of the video's.
            }

            return cancel.IsCancellationRequested ? throw new InputException("interrupted.") : run;
        }));
        video?.Finish();
        VideoResults.PrintWarnings(terminal, footage);
        Print(terminal, parsed, run, fps, scale, footage.SkippedFrames);
        Warn(terminal, run, scale);
    }

    private void Print(
        Terminal terminal, ParseResult parsed, DetectRun run, double fps, DetectScale scale, int skippedFrames)
    {
        if (parsed.GetValue(json))
        {
            terminal.Json(new
            {
                Tracker = parsed.GetValue(tracker),
                Fps = fps,
                scale.Subsample,
                SubsampleFrom = scale.Source,
                run.Frames,
                skippedFrames,
                run.FramesWithResponse,
                run.Jumps,
                run.StrongestResponse,
                run.FramesPerSecond,
            });
            return;
        }

        if (scale.Source is ScaleSource.Footage or ScaleSource.TargetSize)
        {
            string basis = scale.Source == ScaleSource.Footage ? "the first frames" : "the target's size";
            terminal.Out.WriteLine($"Chose --subsample {scale.Subsample} from {basis}.");
        }

        terminal.Out.WriteLine(
            $"Searched {run.Frames} frames at {run.FramesPerSecond:0} frames/s; a response in " +
            $"{run.FramesWithResponse}, the strongest {run.StrongestResponse:G3}.");
        VideoResults.PrintPaths(terminal, parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
    }

    private void Warn(Terminal terminal, DetectRun run, DetectScale scale)
    {
        if (scale.Source == ScaleSource.NoTargetSeen)
        {
            terminal.Error.WriteLine(
                $"biotrack: no one target stands out in the first frames at any scale, so --subsample is " +
                $"{scale.Subsample}. Give the target's width with --target-size, and check {target.Name}.");
        }
        else if (run.Jumps > Math.Max(1, run.Frames / 3))
        {
            terminal.Error.WriteLine(
                $"biotrack: the answer jumps in {run.Jumps} frames, so it is probably not one target. Give its " +
                $"width with --target-size, in place of --subsample {scale.Subsample}; or choose a {tracker.Name}.");
        }
    }
}
