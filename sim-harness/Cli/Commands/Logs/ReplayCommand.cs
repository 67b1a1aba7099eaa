using System.CommandLine;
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
        var output = new Option<string>("--out")
        {
            Description = "A CSV of the logged and the replayed estimates, side by side.",
            HelpName = "FILE",
        };

        Command command = Help.Command(
            "replay", "Run a log through the core again, and name the first tick that differs.",
            "replay run.mcap --set hap.th2_percent=70");
        command.Add(log);
        foreach (Option option in (Option[])[set, measurements, output, json]) command.Add(option);
        command.SetAction(parsed =>
        {
            var terminal = new Terminal(parsed);
            (int, int)[] overrides =
                [.. (parsed.GetValue(set) ?? []).Select(text => SettingText.Parse(text, set.Name))];
            var replayer = new Replayer(overrides, useFrames: !parsed.GetValue(measurements));
            (ReplayResult result, string firmware) =
                log.Read(parsed,
                    reader => (new ReplayComparison(reader, replayer).Run(parsed.GetValue(output)), reader.Header.Firmware));
            if (result.Ticks + result.Skipped == 0)
                throw new InputException($"{log.PathIn(parsed)}: holds no telemetry of the firmware.");

            if (parsed.GetValue(json)) terminal.Json(result);
            else Print(terminal, result);
            if (result.Skipped > 0)
                terminal.Error.WriteLine(
                    $"{result.Skipped:N0} ticks were skipped: "
                    + "a replay starts where the robot is armed, and again after lost ticks.");
            if (overrides.Length > 0 && result.From == "measurements")
                terminal.Error.WriteLine("Without frames, settings of vision change nothing.");
            if (result.Mismatches > 0 && firmware != "" && firmware != LogHeader.OwnVersion)
                terminal.Error.WriteLine(
                    $"The log is of firmware {firmware}, and this biotrack runs {LogHeader.OwnVersion}.");
        });
        return command;
    }

    private static void Print(Terminal terminal, ReplayResult result)
    {
        if (result.FirstMismatch is not { } first)
        {
            terminal.Out.WriteLine(
                result.Ticks == 0
                    ? "No tick could be replayed."
                    : $"Replayed {result.Ticks:N0} ticks from {result.From}: all match.");
            return;
        }

        terminal.Out.WriteLine($"Replayed {result.Ticks:N0} ticks from {result.From}: {result.Mismatches:N0} differ.");
        terminal.Out.WriteLine($"The first is tick {first.Tick}, at {first.TimeS:F1} s:");
        terminal.Table(["Field", "Logged", "Replayed"],
            first.Fields.Select(field => new[] { field.Field, $"{field.Logged}", $"{field.Replayed}" }));
        terminal.Table(
            ["Field", "Ticks that differ", "Largest difference"],
            result.Fields.Select(field => new[] { field.Field, $"{field.Ticks:N0}", $"{field.LargestDifference}" }));
        if (result is { LoggedBearingErrorDeg: { } logged, ReplayedBearingErrorDeg: { } replayed })
            terminal.Out.WriteLine(
                $"Bearing error against the truth, RMS: {logged:F2}° as logged, {replayed:F2}° replayed.");
    }
}
