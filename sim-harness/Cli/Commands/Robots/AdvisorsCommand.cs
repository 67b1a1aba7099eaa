using System.CommandLine;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Client;

namespace BioTrack.Cli.Commands.Robots;

internal static class AdvisorsCommand
{
    public static Command Create()
    {
        Command command = Help.Command(
            "advisors",
            "Show, copy and pool what robots have learned about lost targets.",
            "advisors export --port /dev/ttyUSB0 --out red.advisors");
        foreach (Command verb in (Command[])[AdvisorsShowCommand.Create(), Export(), Import(), Merge()])
            command.Add(verb);
        return command;
    }

    private static Command Export()
    {
        var port = new PortOptions();
        Option<string> file = RobotCommand.Out("The file to write.");
        return Help.Command(
                "export",
                "Write a robot's advisors to a file.",
                "advisors export --port /dev/ttyUSB0 --out red.advisors")
            .With([.. port.All, file], (parsed, terminal) =>
            {
                using RobotClient robot = port.Connect(parsed);
                Write(parsed.GetRequiredValue(file), robot.ExportAdvisors(), terminal);
            });
    }

    private static Command Import()
    {
        var port = new PortOptions();
        var file = new Argument<string>("file") { Description = "From `advisors export` or `advisors merge`." };
        Option<bool> save = RobotCommand.Save();
        return Help.Command(
                "import",
                "Replace a robot's advisors with those of a file.",
                "advisors import team.advisors --save --port /dev/ttyUSB0")
            .With([file, .. port.All, save], (parsed, terminal) =>
            {
                string path = parsed.GetRequiredValue(file);
                byte[] export = AdvisorFile.ReadExport(path);
                using RobotClient robot = port.Connect(parsed);
                robot.ImportAdvisors(export);
                terminal.Out.WriteLine($"The robot now has {AdvisorSet.Read(path, export).Summary}.");
                if (parsed.GetValue(save)) robot.Save();
                terminal.Out.WriteLine(RobotCommand.SavedOrNot(parsed.GetValue(save)));
            });
    }

    private static Command Merge()
    {
        var files = new Argument<string[]>("files")
        {
            Description = "Two or more, from `advisors export`.",
            Arity = new ArgumentArity(2, 1000),
        };
        Option<string> file = RobotCommand.Out("The file to write.");
        return Help.Command(
                "merge",
                "Pool several robots' most trusted advisors.",
                "advisors merge red.advisors blue.advisors --out team.advisors")
            .With([files, file], (parsed, terminal) => Write(
                parsed.GetRequiredValue(file),
                AdvisorMerge.Merge(parsed.GetRequiredValue(files).Select(AdvisorFile.Read)).Export(),
                terminal));
    }

    private static void Write(string path, byte[] export, Terminal terminal)
    {
        AdvisorFile.Write(path, export);
        terminal.Out.WriteLine($"Wrote {AdvisorSet.Read(path, export).Summary} to {path}.");
    }
}
