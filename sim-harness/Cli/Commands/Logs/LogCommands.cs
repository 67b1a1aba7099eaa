using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Viewer;

namespace BioTrack.Cli.Commands.Logs;

/// <summary>The commands that turn a log into another file.</summary>
internal static class LogCommands
{
    public static Command CreateReport()
    {
        var log = new LogArgument();
        Option<string> output = Out("The page to write. [default: beside the log, ending in .html]");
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
        command.Add(log);
        foreach (Option option in (Option[])[output, from, to]) command.Add(option);
        command.SetAction(parsed =>
        {
            (double fromS, double toS) = (parsed.GetValue(from), parsed.GetValue(to) ?? double.PositiveInfinity);
            if (!(fromS >= 0 && toS > fromS))
                throw new InputException("--from must be 0 or more, and --to must come after it.");
            string path = parsed.GetValue(output) ?? Path.ChangeExtension(log.PathIn(parsed), ".html");
            new Terminal(parsed).Out.WriteLine(log.Read(parsed, reader =>
            {
                Report.Write(reader, path, fromS: fromS, toS: toS);
                return $"Wrote {path}.";
            }));
        });
        return command;
    }

    public static Command CreateExport()
    {
        var log = new LogArgument();
        Option<string> output = Out("The table to write. [default: beside the log, ending in .csv]");
        var topic = new Option<string>("--topic")
        {
            Description = $"What to export: {string.Join(", ", CsvExport.Topics)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => CsvExport.Topics.First(),
        };

        Command command =
            Help.Command("export", "Write a log as CSV, one row a tick.", "export chase.mcap --out chase.csv");
        command.Add(log);
        command.Add(output);
        command.Add(topic);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(output) ?? Path.ChangeExtension(log.PathIn(parsed), ".csv");
            long rows = log.Read(parsed, reader => CsvExport.Write(reader, parsed.GetRequiredValue(topic), path));
            if (!OutputFile.IsDevice(path))
                new Terminal(parsed).Out.WriteLine($"Wrote {rows:N0} {(rows == 1 ? "row" : "rows")} to {path}.");
        });
        return command;
    }

    public static Command CreateRepair()
    {
        var log = new LogArgument();
        Option<string> output = Out("The whole log to write. [default: beside the log, ending in .repaired.mcap]");
        (Option<bool> force, Option<bool> json) = (CommonOptions.Force(), CommonOptions.Json());

        Command command = Help.Command(
            "repair", "Make a whole, indexed log from a cut or damaged one.", "repair cut.mcap --out whole.mcap");
        command.Add(log);
        foreach (Option option in (Option[])[output, force, json]) command.Add(option);
        command.SetAction(parsed =>
        {
            var terminal = new Terminal(parsed);
            string path = log.PathIn(parsed);
            string outPath = parsed.GetValue(output) ?? Path.ChangeExtension(path, ".repaired.mcap");
            RepairResult result = terminal.WithProgress(
                "Repairing", progress => LogRepair.Run(path, outPath, parsed.GetValue(force), progress));
            string loss = result.WasWhole ? " The log was whole already."
                : result.SkippedBytes > 0 ? $" {result.SkippedBytes:N0} cut or damaged bytes were left out." : "";
            string summary = $"Wrote {outPath}: {result.Messages:N0} messages over {result.DurationS:N1} s.{loss}";
            if (parsed.GetValue(json)) terminal.Json(result);
            else terminal.Out.WriteLine(summary);
        });
        return command;
    }

    private static Option<string> Out(string description) => new("--out")
    {
        Description = description,
        HelpName = "FILE",
    };
}
