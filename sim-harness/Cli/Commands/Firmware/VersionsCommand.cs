using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Bringup.Flashing;

namespace BioTrack.Cli.Commands.Firmware;

internal static class VersionsCommand
{
    public static Command Create()
    {
        var details = new Argument<string>("details")
        {
            Description = "A file with what `nanoff --nanodevice --devicedetails --serialport PORT` printed.",
        };
        var image = new Option<string>("--image")
        {
            Description = "A built image, such as artifacts/firmware/biotrack.bin. [default: this release's packages]",
            HelpName = "FILE",
        };
        Option<bool> json = CommonOptions.Json();
        Command command = Help.Command(
            "versions",
            "Compare a board's runtime with the native checksums that the firmware needs, and say what to change.",
            "versions details.txt");
        foreach (Option option in (Option[])[image, json]) command.Add(option);
        command.Add(details);
        command.SetAction(parsed =>
        {
            var terminal = new Terminal(parsed);
            string path = parsed.GetRequiredValue(details);
            var board = DeviceDetails.Parse(TextFile.Read(path, DeviceDetails.MaxBytes), path);
            NativeMatch[] matches = NativeMatch.Compare(
                parsed.GetValue(image) is { } built ? ImageManifest.Of(built) : PinnedVersions.Libraries, board);
            bool fits = matches.All(match => match.Fits);
            if (parsed.GetValue(json)) terminal.Json(new { fits, board.Target, board.Runtime, rows = Rows(matches) });
            else Print(terminal, board, matches);
            if (!fits)
                throw new InputException(
                    $"{path}: the firmware would not start on this runtime.\n"
                    + string.Join('\n', matches.Select(match => match.Advice).OfType<string>()));
        });
        return command;
    }

    public static IEnumerable<object> Rows(NativeMatch[] matches) => matches.Select(match => new
    {
        match.Needed.Assembly,
        match.Needed.Package,
        match.Needed.PackageVersion,
        Needs = Hex(match.Needed.Checksum),
        Has = Hex(match.Found),
        match.Fits,
        match.Advice,
    });

    private static string? Hex(uint? checksum) => checksum is null ? null : $"0x{checksum:X8}";

    private static void Print(Terminal terminal, DeviceDetails board, NativeMatch[] matches)
    {
        terminal.Out.WriteLine($"Runtime: {board.Target ?? "unknown target"} {board.Runtime ?? "of unknown version"}");
        terminal.Table(
            ["native assembly", "package", "needs", "has", "fits"],
            matches.Select(match => (string[])
            [
                match.Needed.Assembly, match.Needed.PackageVersion, Hex(match.Needed.Checksum)!,
                Hex(match.Found) ?? "none", match.Fits ? "yes" : "NO",
            ]));
    }
}
