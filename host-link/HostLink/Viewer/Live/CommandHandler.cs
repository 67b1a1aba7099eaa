using BioTrack.Files;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Does what a page asks.</summary>
internal sealed class CommandHandler(RobotClient robot, SnapshotFetcher snapshots)
{
    /// <returns>Null where there is nothing to say.</returns>
    /// <exception cref="InputException">The command is wrong, or the robot refuses it.</exception>
    public PageAnswer? Execute(PageCommand command) => command.Action switch
    {
        "read_settings" => PageAnswer.Proposing(ReadSettingsFile(command)),
        "calibrate" => Teaching.Propose(command),

        // A command that waited for the link to come back would move the robot when nobody expects it.
        _ when robot.IsLost => throw new InputException(
            $"{robot.Address}: the link was down when this was asked. A robot armed from here stops by itself; "
            + "one that its button armed needs its button."),
        "stop" => Do(robot.Stop, "Stopped."),
        "chase" => Do(() => robot.Arm(), "Chasing. Space stops."),
        "manual" => Do(() => robot.Arm(manual: true), "Hold W, A, S, D or the arrow keys. Space stops."),
        "steer" => Do(
            () => robot.Steer(short.CreateSaturating(command.SpeedMmps), short.CreateSaturating(command.TurnDegps))),
        "set" => Set(command),
        "set_all" => SetAll(command),
        "write_settings" => WriteSettingsFile(),
        "save" => Do(robot.Save, "Saved on the robot."),
        "snapshot" => Do(snapshots.Start),
        "teach" => Teach(command),
        _ => throw new InputException($"There is no order '{command.Action}'."),
    };

    private static PageAnswer? Do(Action action, string? answer = null)
    {
        action();
        return answer is null ? null : new PageAnswer(answer);
    }

    private static (int Setting, int Value)[] ReadSettingsFile(PageCommand command)
    {
        using TextReader text = TextFile.Decode(new MemoryStream(command.Data ?? []));
        return SettingsFile.Parse(text.ReadToEnd().ReplaceLineEndings("\n"), command.Name);
    }

    private PageAnswer WriteSettingsFile()
    {
        using var text = new StringWriter { NewLine = "\n" };
        SettingsFile.Write(text, robot.ReadSettings());
        return new PageAnswer("These are the robot's settings.") { File = text.ToString() };
    }

    private PageAnswer Set(PageCommand command)
    {
        (int setting, int value) = SettingText.Parse(command.Name, command.Value, "Not set");
        robot.Set(setting, value);
        return new PageAnswer($"{SettingText.All[setting].Name} is {value} until the robot restarts, unless you save.");
    }

    private PageAnswer SetAll(PageCommand command)
    {
        robot.SetAll([.. command.Values.Select(pair => SettingText.Parse(pair.Key, $"{pair.Value}", "Not set"))]);
        return new PageAnswer("Set until the robot restarts, unless you save.");
    }

    private PageAnswer Teach(PageCommand command)
    {
        Teaching.Result taught = Teaching.From(snapshots.LastFrame, command);
        robot.SetAll(taught.Changes);
        return new PageAnswer(
            string.Join(' ', [$"Learned the {command.Name}'s colours. Save to keep them.", .. taught.Warnings]));
    }
}
