using System.CommandLine;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Settings;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

internal static class SettingsCommand
{
    public static Command Create()
    {
        Command command = Help.Command(
            "settings",
            "List, change and store a robot's settings.",
            "settings set hap.coast_ms=800 --port /dev/ttyUSB1");
        foreach (Command verb in (Command[])[List(), Get(), Set(), Save(), Export(), Load()]) command.Add(verb);
        return command;
    }

    /// <summary>Changes a robot's settings, all or none, and shows what changed.</summary>
    public static void Change(RobotClient robot, (int Setting, int Value)[] wanted, bool save, TextWriter output)
    {
        int[] before = robot.ReadSettings();
        robot.SetAll(wanted);
        int[] after = robot.ReadSettings();
        int[] changed = [.. Enumerable.Range(0, after.Length).Where(setting => after[setting] != before[setting])];
        foreach (int setting in changed)
            output.WriteLine($"{SettingText.All[setting].Name} = {after[setting]} (was {before[setting]})");
        if (changed.Length == 0) output.WriteLine("The robot had these values already.");
        if (save) robot.Save();
        if (save || changed.Length > 0) output.WriteLine(RobotCommand.SavedOrNot(save));
    }

    private static Command List()
    {
        var port = new PortOptions(required: false);
        Option<bool> json = CommonOptions.Json();
        return Help.Command(
                "list", "Show every setting. Without --port, the defaults.", "settings list --port /dev/ttyUSB1")
            .With([.. port.All, json], (parsed, terminal) =>
            {
                int[] values = Values(port, parsed);
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { Rows = values.Select((value, setting) => Row(setting, value)) });
                    return;
                }

                terminal.Table(
                    ["setting", "value", "default", "range", "meaning"],
                    SettingText.All.Zip(values, string[] (info, value) =>
                        [
                            info.Name, $"{value}", value == info.Default ? "" : $"{info.Default}",
                            info.Range(), info.Meaning,
                        ]));
            });
    }

    private static Command Get()
    {
        var port = new PortOptions();
        var name = new Argument<string>("name") { Description = "The setting." };
        Option<bool> json = CommonOptions.Json();
        return Help.Command("get", "Print one setting's value.", "settings get hap.coast_ms --port /dev/ttyUSB1")
            .With([name, .. port.All, json], (parsed, terminal) =>
            {
                int setting = SettingText.Find(parsed.GetRequiredValue(name), "settings get");
                int[] values = Values(port, parsed);
                if (setting >= values.Length)
                {
                    throw new LinkException(
                        $"{SettingText.All[setting].Name}: the robot's firmware is older than this setting.");
                }
                if (parsed.GetValue(json)) terminal.Json(Row(setting, values[setting]));
                else terminal.Out.WriteLine(values[setting]);
            });
    }

    private static Command Set()
    {
        var assignments = new Argument<string[]>("NAME=VALUE")
        {
            Description = "One or more settings.",
            Arity = ArgumentArity.OneOrMore,
        };
        return Changing(
            Help.Command(
                "set",
                "Change settings. They act at once.",
                "settings set drive.speed_limit_mmps=300 --save --port /dev/ttyUSB1"),
            assignments,
            parsed =>
                [.. parsed.GetRequiredValue(assignments).Select(text => SettingText.Parse(text, "settings set"))]);
    }

    private static Command Load()
    {
        var file = new Argument<string>("file")
        {
            Description = "TOML, as `settings export` writes. Settings that it leaves out stay as they are.",
        };
        return Changing(
            Help.Command(
                "load",
                "Change the settings that a file names.",
                "settings load carpet.toml --save --port /dev/ttyUSB1"),
            file,
            parsed => SettingsFile.Read(parsed.GetRequiredValue(file)));
    }

    private static Command Changing(
        Command command, Argument source, Func<ParseResult, (int Setting, int Value)[]> read)
    {
        var port = new PortOptions();
        Option<bool> save = RobotCommand.Save();
        return command.With([source, .. port.All, save], (parsed, terminal) =>
        {
            (int Setting, int Value)[] wanted = read(parsed);
            using RobotClient robot = port.Connect(parsed);
            Change(robot, wanted, parsed.GetValue(save), terminal.Out);
        });
    }

    private static Command Save()
    {
        var port = new PortOptions();
        return Help.Command(
                "save",
                "Store the settings and the advisors on a robot at rest, to outlast a restart.",
                "settings save --port /dev/ttyUSB1")
            .With(port.All, (parsed, terminal) =>
            {
                using RobotClient robot = port.Connect(parsed);
                robot.Save();
                terminal.Out.WriteLine(RobotCommand.SavedOrNot(true));
            });
    }

    private static Command Export()
    {
        var port = new PortOptions(required: false);
        Option<string> file = RobotCommand.Out("The TOML file to write.");
        return Help.Command(
                "export",
                "Write every setting to a file. Without --port, the defaults.",
                "settings export --out carpet.toml --port /dev/ttyUSB1")
            .With([file, .. port.All], (parsed, terminal) =>
            {
                LogFile.RequireNoLog(parsed.GetRequiredValue(file));
                int[] values = Values(port, parsed);
                SettingsFile.Write(parsed.GetRequiredValue(file), values);
                terminal.Out.WriteLine($"Wrote {values.Length} settings to {parsed.GetValue(file)}.");
            });
    }

    private static int[] Values(PortOptions port, ParseResult parsed)
    {
        if (!port.IsGiven(parsed)) return new RobotSettings().Values;
        using RobotClient robot = port.Connect(parsed);
        return robot.ReadSettings();
    }

    private static object Row(int setting, int value)
    {
        SettingInfo info = SettingText.All[setting];
        return new
        {
            Number = setting,
            info.Name,
            Value = value,
            info.Unit,
            info.Min,
            info.Max,
            info.Default,
            info.Meaning,
        };
    }
}
