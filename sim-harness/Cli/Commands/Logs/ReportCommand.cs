using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;

namespace BioTrack.Cli.Commands.Logs;

internal static class ReportCommand
{
    public static Command Create()
    {
        var log = new LogArgument();
        Option<string> output = CommonOptions.Out("The page to write. [default: beside the log, ending in .html]");
        var from = new Option<double>("--from")
        {
            Description = "Start this many seconds into the log.",
            HelpName = "SECONDS",
        };
        var to = new Option<double?>("--to")
        {
            Description = "End this many seconds into the log.",
            HelpName = "SECONDS",
        };

        Command command = Help.Command(
            "report", "Make a page that plays a log: paths, camera and plots.", "report chase.mcap --from 60 --to 120");
        return command.With([log, output, from, to], (parsed, terminal, cancel) =>
        {
            (double fromS, double toS) = (parsed.GetValue(from), parsed.GetValue(to) ?? double.PositiveInfinity);
            if (!(fromS >= 0 && toS > fromS))
                throw new InputException("--from must be 0 or more, and --to must come after it.");
            string path = parsed.GetValue(output) ?? Path.ChangeExtension(log.PathIn(parsed), ".html");
            string Write(LogReader reader)
            {
                Report.Write(reader, path, fromS: fromS, toS: toS);
                return $"Wrote {path}.";
            }

            bool toFile = !OutputFile.IsDevice(path);
            string summary = log.Read(parsed, Write, showProgress: toFile, cancel);
            if (toFile) terminal.Out.WriteLine(summary);
        });
    }
}
