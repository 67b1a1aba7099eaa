using System.CommandLine;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Correlation;
using BioTrack.VideoTracking.Boxes.Particles;
using BioTrack.VideoTracking.Boxes.Scoring;

namespace BioTrack.Cli.Commands.Offline;

internal sealed class TrackCommand
{
    private const string Correlation = "correlation", Guo = "guo";
    private const double FolderFramesPerSecond = 25;

    private readonly Argument<string> input = VideoResults.Input();
    private readonly BoxOption box = new();
    private readonly Option<int> seed = CommonOptions.Seed();
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<bool> ignoreGaps = VideoResults.IgnoreGaps();

    private readonly Option<string> output = new("--out")
    {
        Description = "The CSV file to write: frame,x,y,w,h,confidence,lost.",
        HelpName = "FILE",
        DefaultValueFactory = _ => "runs/track.csv",
    };

    private readonly Option<string> truthFile = new("--truth")
    {
        Description = "Score against these boxes: an OTB or VOT list, or a CSV file like the output. " +
            $"[default: without --box, the folder's {string.Join(" or ", GroundTruth.BenchmarkNames)}]",
        HelpName = "FILE",
    };

    private readonly Option<string> videoFile = new("--video")
    {
        Description = "Also write the video with the box drawn in yellow (magenta while lost) and the truth in cyan.",
        HelpName = "FILE",
    };

    private readonly Option<string> method = new Option<string>("--method")
    {
        Description = $"{Guo} is the particle filter of Guo 2015 as published; {Correlation} is more accurate.",
        DefaultValueFactory = _ => Correlation,
    }.AcceptOnlyFromAmong(Correlation, Guo);

    public static Command Create()
    {
        Command command = Help.Command(
            "track", "Follow one object through a video, from its box in the first frame.",
            "track race.mp4 --box 335,164,26,61 --out boxes.csv --video boxes.mp4");
        var track = new TrackCommand();
        command.Add(track.input);
        Option[] options =
        [
            track.box, track.output, track.truthFile, track.videoFile, track.method, track.ignoreGaps, track.seed,
            track.json,
        ];
        foreach (Option option in options) command.Add(option);
        command.SetAction(track.Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        (string csvPath, string? videoPath) = (parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
        using FrameSource footage = FrameSource.Open(parsed.GetRequiredValue(input), parsed.GetValue(ignoreGaps));
        GroundTruth? truth = parsed.GetValue(truthFile) is string named
            ? GroundTruth.Read(named)
            : box.TruthInside(parsed, footage.Name);
        VideoResults.RefuseOverwriting(
            ("the input", footage.Name), ("the ground truth", truth?.Name), (output.Name, csvPath),
            (videoFile.Name, videoPath));

        var run = new TrackRun(
            (frame, first) => parsed.GetValue(method) == Guo
                ? new ParticleTracker(frame, first, parsed.GetValue(seed))
                : new CorrelationTracker(frame, first),
            box.First(parsed, truth, footage), truth);
        using VideoWriter? video =
            VideoResults.OpenVideo(videoPath, footage, footage.FramesPerSecond ?? FolderFramesPerSecond);
        VideoResults.WriteOrSalvage(csvPath, csv => terminal.WithProgress("track", fraction =>
        {
            run.Follow(footage.Read(fraction), csv, video);
            return run;
        }));
        video?.Finish();

        VideoResults.PrintWarnings(terminal, footage);
        if (truth?.ListedFrames is int listed && listed != run.Frames)
        {
            terminal.Error.WriteLine(
                $"biotrack: {truth.Name} lists {listed} frames, but {footage.Name} has {run.Frames}. " +
                "The score takes both to start together.");
        }

        Print(terminal, parsed, run, footage.SkippedFrames);
    }

    private void Print(Terminal terminal, ParseResult parsed, TrackRun run, int skippedFrames)
    {
        BoxScore? score = run.Score.Frames > 0 ? run.Score : null;
        if (parsed.GetValue(json))
        {
            terminal.Json(new
            {
                Method = parsed.GetValue(method),
                run.Frames,
                run.LostFrames,
                skippedFrames,
                run.FramesPerSecond,
                score,
                LostFlag = score is null ? null : run.LostFlag,
            });
            return;
        }

        terminal.Out.WriteLine(
            $"Tracked {run.Frames} frames at {run.FramesPerSecond:0} frames/s; lost in {run.LostFrames}.");
        if (score is not null)
        {
            terminal.Out.WriteLine(
                $"Over {score.Frames} labelled frames: success {score.SuccessRate:0.0%}, mean overlap " +
                $"{score.MeanOverlap:0.00}, mean centre error {score.MeanCentreErrorPx:0.0} px.");
            LostFlagScore flag = run.LostFlag;
            terminal.Out.WriteLine(
                $"Flagged as lost: {flag.FalseAlarmRate ?? 0:0%} of {flag.OnTargetFrames} frames on the target" +
                (flag.Recall is double recall ? $", and {recall:0%} of {flag.OffTargetFrames} off it." : "."));
        }

        VideoResults.PrintPaths(terminal, parsed.GetRequiredValue(output), parsed.GetValue(videoFile));
    }
}
