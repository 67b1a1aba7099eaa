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
    private const double LeastRate = 0.01, MostRate = 20_000, FastestPlayback = 60, MostBlurPixels = 200;
    private const int MostSubsampling = 100, LeastSidePixels = 5, MostPixels = 9_000_000;

    private static readonly Dictionary<string, TrackerKind> TrackerNames =
        Enum.GetValues<TrackerKind>().ToDictionary(kind => kind.Label());

    private readonly Argument<string> input = VideoResults.Input();
    private readonly Option<bool> json = CommonOptions.Json();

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

    private readonly Option<int> subsample = new("--subsample")
    {
        Description = "Look at every Nth pixel. The detector wants a target 1 to 3 samples wide.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double?> blur = new("--blur")
    {
        Description = "Blur first, by a Gaussian this wide at half its height. " +
            $"[default: {EyeOptics.PaperBlur} times --subsample, or none at full size]",
        HelpName = "PIXELS",
    };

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
            "detect drone.mp4 --subsample 3 --out drone.csv --video marked.mp4");
        var detect = new DetectCommand();
        command.Add(detect.input);
        Option[] options =
        [
            detect.rate, detect.output, detect.videoFile, detect.target, detect.subsample, detect.blur, detect.tracker,
            detect.threshold, detect.json,
        ];
        foreach (Option option in options) command.Add(option);
        command.SetAction((parsed, cancel) => Task.Run(() => detect.Run(parsed, cancel), cancel));
        return command;
    }

    private static double? Within(Option option, double? value, double least, double most) =>
        value is null || (value >= least && value <= most)
            ? value
            : throw new InputException($"{option.Name} {value}: must be from {least} to {most}.");

    private void Run(ParseResult parsed, CancellationToken cancel)
    {
        var terminal = new Terminal(parsed);
        (string csvPath, string? videoPath) = (parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
        using FrameSource footage = FrameSource.Open(parsed.GetRequiredValue(input));
        VideoResults.RefuseOverwriting(
            ("the input", footage.Name), (output.Name, csvPath), (videoFile.Name, videoPath));
        double fps = Within(rate, parsed.GetValue(rate) ?? footage.FramesPerSecond, LeastRate, MostRate)
            ?? throw new InputException($"{rate.Name}: is needed, because {footage.Name} states no frame rate.");
        var settings = new DetectSettings(
            new Timing(fps), Enum.Parse<Polarity>(parsed.GetRequiredValue(target), ignoreCase: true),
            TrackerNames[parsed.GetRequiredValue(tracker)],
            (float?)Within(threshold, parsed.GetValue(threshold), 0, 100));

        var run = new DetectRun(OpticsFor(parsed, footage), settings);
        using VideoWriter? video = videoPath is null
            ? null
            : new VideoWriter(videoPath, footage.Width, footage.Height, Math.Min(fps, FastestPlayback));
        VideoResults.WriteOrSalvage(csvPath, csv => terminal.WithProgress("detect", fraction =>
        {
            try
            {
                run.Detect(footage.Frames(fraction).TakeWhile(_ => !cancel.IsCancellationRequested), csv, video);
            }
            catch (InputException) when (cancel.IsCancellationRequested)
            {
                // Ctrl+C stops ffmpeg too, which is no fault of the video's.
            }

            return cancel.IsCancellationRequested ? throw new InputException("interrupted.") : run;
        }));
        video?.Finish();
        Print(terminal, parsed, run, fps);
    }

    private void Print(Terminal terminal, ParseResult parsed, DetectRun run, double fps)
    {
        if (parsed.GetValue(json))
        {
            terminal.Json(new
            {
                Tracker = parsed.GetValue(tracker),
                Fps = fps,
                run.Frames,
                run.FramesWithResponse,
                run.Jumps,
                run.StrongestResponse,
                run.FramesPerSecond,
            });
            return;
        }

        terminal.Out.WriteLine(
            $"Searched {run.Frames} frames at {run.FramesPerSecond:0} frames/s; a response in " +
            $"{run.FramesWithResponse}, the strongest {run.StrongestResponse:G3}.");
        VideoResults.PrintPaths(terminal, parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
        if (run.Jumps > Math.Max(1, run.Frames / 3))
        {
            terminal.Error.WriteLine(
                $"biotrack: the answer jumps in {run.Jumps} frames, so it is probably not one target. If the target " +
                $"is over 3 pixels wide, set {subsample.Name} to about 0.4 of its width; or choose a {tracker.Name}.");
        }
    }

    private EyeOptics OpticsFor(ParseResult parsed, FrameSource footage)
    {
        double step = Within(subsample, parsed.GetValue(subsample), 1, MostSubsampling)!.Value;
        double width = Within(blur, parsed.GetValue(blur), 0, MostBlurPixels)
            ?? (step > 1 ? EyeOptics.PaperBlur * step : 0);
        Sampling across = new(footage.Width, step, width), down = new(footage.Height, step, width);
        string size = $"{footage.Name}: has {across.Count} x {down.Count} pixels at {subsample.Name} {step}";
        if (Math.Min(across.Count, down.Count) < LeastSidePixels)
            throw new InputException($"{size}; the detector needs {LeastSidePixels} each way.");
        if (across.Count * down.Count > MostPixels)
            throw new InputException($"{size}; the limit is {MostPixels:N0} in all. Subsample more.");
        return new EyeOptics(across, down);
    }
}
