using System.CommandLine;
using BioTrack.Cli.Commands.Logs;
using BioTrack.Cli.Commands.Robots;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;
using BioTrack.MotionCapture.Scoring;
using BioTrack.MotionCapture.Tables;

namespace BioTrack.Cli.Commands.Offline;

internal static class ArenaScoreCommand
{
    public static Command Create()
    {
        var log = new LogArgument();
        var tracks =
            new Argument<string>("tracks") { Description = "What `arena track` wrote, or Braid's own tracks." };
        var output = new Option<string>("--out")
        {
            Description = "The report to write. [default: beside the log, ending in .scored.html]",
            HelpName = "FILE",
        };
        Option<double?> offset = RobotCommand.Number(
            "--offset", "SECONDS", -1e11, 1e11,
            "The tracks' time at the start of the log. [default: found from the robot's path]");
        Option<double?> fps =
            ArenaCommand.Fps("Time the tracks by their frame numbers. [default: by their timestamps]");
        Option<double?> capture = RobotCommand.Number(
            "--capture", "METRES", 0.01, 100,
            $"Centres this close are a capture. [default: {ScoreOptions.DefaultCaptureM}]");
        Option<long[]> robot = Ids("--robot", "what moves as the wheels did");
        Option<long[]> target = Ids("--target", "what else moves");
        Option<bool> json = CommonOptions.Json();

        Command command = Help.Command(
            "score",
            "Line tracks up with a robot's log, and add true paths, bearing error and capture time to its report.",
            "arena score run/run.mcap tracks.csv");
        return command.With([log, tracks, output, offset, fps, robot, target, capture, json], (parsed, terminal) =>
        {
            string source = parsed.GetRequiredValue(tracks);
            string path = parsed.GetValue(output) ?? Path.ChangeExtension(log.PathIn(parsed), ".scored.html");
            ArenaCommand.RequireNoInput(path, [source]);
            double captureM = parsed.GetValue(capture) ?? ScoreOptions.DefaultCaptureM;
            var options = new ScoreOptions(parsed.GetValue(offset), captureM)
            {
                RobotIds = parsed.GetValue(robot) ?? [],
                TargetIds = parsed.GetValue(target) ?? [],
            };
            RunScore score = log.Read(parsed, reader =>
            {
                var scorer =
                    new RunScorer(
                        LoggedRun.Read(reader), TrackletsCsv.Read(source, parsed.GetValue(fps)), source, options);
                Report.Write(reader, path, scorer.Entries());
                return scorer.Score;
            });

            ArenaCommand.Warn(terminal, score.Warnings);
            if (parsed.GetValue(json)) terminal.Json(score);
            else Print(terminal.Out, score, path);
        });
    }

    private static Option<long[]> Ids(string name, string usually) => new(name)
    {
        Description = $"Its obj_id. Repeat it where the track broke. [default: {usually}]",
        HelpName = "ID",
    };

    private static void Print(TextWriter output, RunScore score, string path)
    {
        output.WriteLine(
            score.Captured ? $"Captured after {score.TimeS:F1} s." : $"Not captured in {score.TimeS:F1} s.");
        Fact[] rms = score.BearingRmsDeg is double errorDeg ? [new Fact("Bearing error, RMS", $"{errorDeg:F1}°")] : [];
        foreach (Fact fact in rms.Concat(score.Facts()).Append(new Fact("Report", path)))
            output.WriteLine($"  {fact.Name,-29}{fact.Value}");
    }
}
