using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Bringup.Flashing;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;
using BioTrack.Profiler.Budget;

namespace BioTrack.Cli.Commands.Firmware;

internal static class FlashCommand
{
    public static Command Create()
    {
        Option<string> port = Text(
            "--port", "PORT", "The board's own USB socket, such as /dev/ttyUSB0 or COM3: not the link's adapter.");
        Option<string> link = Text("--link", "ADDRESS", "The link's adapter, for `doctor` to check the robot.");
        Option<string> runtime = Text(
            "--runtime", "VERSION", $"The runtime's release. [default: {PinnedVersions.Runtime}]");
        Option<string> image = Text("--image", "FILE", "Deploy this image, and build none.");
        Option<string> nanoff = Text(
            "--nanoff", "FILE", $"Your own nanoff {PinnedVersions.Flasher}. [default: one in artifacts/tools]");
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the steps, and do none of them." };
        Option<bool> json = CommonOptions.Json();
        Command command = Help.Command(
            "flash",
            "Build the firmware, flash the runtime, check that their versions match, and deploy. Run it in a checkout.",
            "flash --port /dev/ttyUSB0 --link /dev/ttyUSB1");
        return command.With([port, link, runtime, image, nanoff, dryRun, json], (parsed, terminal, cancel) =>
        {
            bool isDry = parsed.GetValue(dryRun);
            string? checkout = FlashPlan.CheckoutOf(Environment.CurrentDirectory);
            if (checkout is null && !isDry && (parsed.GetValue(image) is null || parsed.GetValue(nanoff) is null))
                throw new InputException("Run `biotrack flash` inside a checkout, or give both --image and --nanoff.");
            string board = parsed.GetValue(port)
                ?? (isDry ? "PORT" : PortPrompt.Choose(terminal, "the board's own USB socket"));
            var plan = new FlashPlan(checkout is null ? "" : RelativeToHere(checkout), board)
            {
                Runtime = parsed.GetValue(runtime) ?? PinnedVersions.Runtime,
                OwnFlasher = parsed.GetValue(nanoff),
                OwnImage = parsed.GetValue(image),
            };
            Check(plan, parsed.GetValue(link), isDry);
            if (isDry) PrintSteps(terminal, plan, parsed.GetValue(link), parsed.GetValue(json));
            else Flash(terminal, plan, parsed.GetValue(link), parsed.GetValue(json), cancel);
        });
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static string RelativeToHere(string folder) =>
        Path.GetRelativePath(Environment.CurrentDirectory, folder) is not "." and string path ? path : "";

    private static void Check(FlashPlan plan, string? link, bool isDry)
    {
        if (plan.Port.Contains("://") || plan.Port.StartsWith('-') || plan.Port.Trim() == "")
            throw new InputException($"--port {plan.Port}: flashing needs the board's own USB socket, a serial port.");
        if (plan.Port == link)
            throw new InputException(
                $"--link {link}: is the board's own USB socket. The link is the other adapter, on GPIO 16 and 17.");
        if (!Version.TryParse(plan.Runtime, out Version? release) || release.Revision < 0)
            throw new InputException($"--runtime {plan.Runtime}: give four numbers, as in {PinnedVersions.Runtime}.");
        if (!isDry && plan.OwnImage is { } image) InputFile.Open(image).Dispose();
    }

    private static string NextCommand(string? link) => $"biotrack doctor --port {link ?? "LINK"}";

    private static void PrintSteps(Terminal terminal, FlashPlan plan, string? link, bool asJson)
    {
        (string What, string Command)[] steps =
        [
            .. plan.Steps.Select(step => (step.What, $"{step.Command}")),
            ("Check the robot, through the link's adapter", NextCommand(link)),
        ];
        if (asJson)
        {
            terminal.Json(new
            {
                Nanoff = PinnedVersions.Flasher,
                PinnedVersions.Target,
                plan.Runtime,
                Packages = PinnedVersions.Libraries.ToDictionary(one => one.Package, one => one.PackageVersion),
                Steps = steps.Select(step => new { step.What, step.Command }),
            });
            return;
        }

        foreach ((int index, (string what, string line)) in steps.Index())
            terminal.Out.WriteLine($"{index + 1}. {what}.\n   {line}");
        terminal.Table(
            ["package", "version", "native checksum"],
            PinnedVersions.Libraries.Select(
                one => (string[])[one.Package, one.PackageVersion, $"0x{one.Checksum:X8}"]));
    }

    private static void Flash(Terminal terminal, FlashPlan plan, string? link, bool asJson, CancellationToken cancel)
    {
        TextWriter text = asJson ? terminal.Error : terminal.Out;
        ToolResult Run(ToolCommand tool, bool shown) => ToolRunner.Run(tool, shown ? text : TextWriter.Null, cancel);
        NativeMatch[] matches = new Flasher(plan, Run, text, cancel).Run();
        text.WriteLine("The image is deployed. The LED flashes once every 4 s when the robot is ready.");
        Finding[] findings = [];
        if (link is not null)
        {
            using RobotClient robot = RobotClient.Connect(new PortAddress(link));
            findings = DoctorCommand.Report(new Doctor(robot, RestingTick.PredictMs, cancel).Examine(), text);
        }

        if (asJson) terminal.Json(new { plan.Runtime, Natives = VersionsCommand.Rows(matches), Doctor = findings });
        DoctorCommand.ThrowIfFailed(link, findings);
        text.WriteLine($"Next, with the wheels lifted: {NextCommand(link)} --guided");
    }
}
