using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Replay;
using BioTrack.HostLink.Settings;

namespace BioTrack.Cli.Commands.Logs;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var log = new LogArgument();
        Option<bool> json = CommonOptions.Json();
        var set = new Option<string[]>("--set")
        {
            Description = "Show what another setting would have made of the same sensor inputs. May be repeated.",
            HelpName = "NAME=VALUE",
        };
        var measurements = new Option<bool>("--measurements")
        {
            Description = "Run from the logged measurements, even where there are frames.",
        };
        Option<string> output =
            CommonOptions.Out("A CSV of the logged and the replayed estimates, side by side; - for standard output.");

        Command command = Help.Command(
            "replay", "Run a log through the core again, and name the first tick that differs.",
            "replay run.mcap --set hap.th2_percent=70");
        return command.With([log, set, measurements, output, json], (parsed, terminal, cancel) =>
        {
            string? path = parsed.GetValue(output);
            bool printsRows = path == OutputFile.StandardOutput;
            if (printsRows && parsed.GetValue(json))
                throw new InputException("--out - and --json: give only one of them. Both write to standard output.");
            (int, int)[] overrides = Overrides(parsed.GetValue(set) ?? [], set.Name, terminal);
            ReplayResult Replay(LogReader reader) =>
                new ReplayComparison(reader, overrides, useFrames: !parsed.GetValue(measurements))
                    .Run(path, terminal.Out);

            ReplayResult result = log.Read(parsed, Replay, showProgress: !printsRows, cancel);
            if (parsed.GetValue(json)) terminal.Json(result);
            else if (!printsRows) Print(terminal, result);
            foreach (string note in result.Notes) terminal.Error.WriteLine(note);
        });
    }

    private static (int, int)[] Overrides(string[] assignments, string place, Terminal terminal)
    {
        var bySetting = assignments.Select(text => SettingText.Parse(text, place)).ToLookup(change => change.Setting);
        foreach (var repeated in bySetting.Where(changes => changes.Count() > 1))
            terminal.Error.WriteLine(
                $"{place} names {SettingText.All[repeated.Key].Name} more than once. "
                + $"The last value, {repeated.Last().Value}, is used.");
        return [.. bySetting.Select(changes => changes.Last())];
    }

    private static void Print(Terminal terminal, ReplayResult result)
    {
        terminal.Out.WriteLine(Verdict(result));
        if (result.FirstMismatch is not { } first) return;
        terminal.Out.WriteLine($"The first is tick {first.Tick}, at {first.TimeS:F1} s:");
        terminal.Table(["Field", "Logged", "Replayed"],
            first.Fields.Select(field => new[] { field.Field, $"{field.Logged}", $"{field.Replayed}" }));
        terminal.Table(
            ["Field", "Ticks that differ", "Largest difference"],
            result.Fields.Select(field => new[] { field.Field, $"{field.Ticks:N0}", $"{field.LargestDifference}" }));
        if (result is { LoggedBearingErrorDeg: { } logged, ReplayedBearingErrorDeg: { } replayed })
            terminal.Out.WriteLine(
                $"Bearing error against the truth, RMS: {logged:F2}° as logged, {replayed:F2}° replayed.");
        if (result.ChangedBySet is { } changed && changed != result.Mismatches)
            terminal.Out.WriteLine($"Against a replay with the logged settings, --set changes {changed:N0} ticks.");
    }

    private static string Verdict(ReplayResult result)
    {
        if (result.Ticks == 0) return "No tick could be replayed.";
        string replayed = $"Replayed {result.Ticks:N0} ticks from {result.From}";
        if (result.LoggedFirmware != "" && result.LoggedFirmware != result.ReplayedFirmware)
            replayed += $", logged by firmware {result.LoggedFirmware} and run by {result.ReplayedFirmware}";
        if (result.NeedFrames.Count == 0)
            return result.Mismatches == 0 ? $"{replayed}: all match." : $"{replayed}: {result.Mismatches:N0} differ.";
        string untried = $"{string.Join(", ", result.NeedFrames)} cannot act without frames";
        return result.Mismatches == 0
            ? $"{replayed}, but {untried}."
            : $"{replayed}: {result.Mismatches:N0} differ, though {untried}.";
    }
}
