using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.HostLink.Logs;

namespace BioTrack.Cli.Commands.Logs;

internal static class RepairCommand
{
    public static Command Create()
    {
        var log = new LogArgument();
        Option<string> output =
            CommonOptions.Out("The whole log to write. [default: beside the log, ending in .repaired.mcap]");
        (Option<bool> force, Option<bool> json) = (CommonOptions.Force(), CommonOptions.Json());
        var compress = new Option<bool>("--compress") { Description = "Compress it with zstd, to keep or to send." };

        Command command = Help.Command(
            "repair", "Make a whole, indexed log from a cut or damaged one.", "repair cut.mcap --out whole.mcap");
        return command.With([log, output, compress, force, json], (parsed, terminal, cancel) =>
        {
            string path = log.PathIn(parsed);
            string outPath = parsed.GetValue(output) ?? Path.ChangeExtension(path, ".repaired.mcap");
            RepairResult result = terminal.WithProgress("Repairing", progress => LogRepair.Run(
                path, outPath, parsed.GetValue(force), progress + (_ => cancel.ThrowIfCancellationRequested()),
                parsed.GetValue(compress)));
            if (parsed.GetValue(json)) terminal.Json(result);
            else terminal.Out.WriteLine($"Wrote {outPath}: {Summary(result)}");
        });
    }

    private static string Summary(RepairResult result)
    {
        string attachments = result.Attachments switch
        {
            0 => "",
            1 => ", and 1 attachment",
            var many => $", and {many:N0} attachments",
        };
        string state = result.WasWhole ? "The log was whole already."
            : result.SkippedBytes > 0 ? $"{result.SkippedBytes:N0} cut or damaged bytes were left out."
            : "The log was cut short, or damaged outside its chunks.";
        return $"{result.Messages:N0} messages over {result.DurationS:N1} s{attachments}. {state}";
    }
}
