using System.CommandLine;
using System.Globalization;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>What the commands that talk to a robot have in common.</summary>
internal static class RobotCommand
{
    /// <summary>Adds the arguments and options, and an action that Ctrl+C asks to finish.</summary>
    public static Command With(
        this Command command, Symbol[] symbols, Action<ParseResult, Terminal, CancellationToken> action)
    {
        command.Having(symbols).SetAction((parsed, cancel) => Task.Factory.StartNew(
            () => action(parsed, new Terminal(parsed), cancel),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
        return command;
    }

    public static Command With(this Command command, Symbol[] symbols, Action<ParseResult, Terminal> action)
    {
        command.Having(symbols).SetAction(parsed => action(parsed, new Terminal(parsed)));
        return command;
    }

    public static Option<double?> Number(string name, string helpName, double least, double most, string description) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                bool isNumber = double.TryParse(
                    text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
                if (!isNumber || !(value >= least && value <= most))
                    result.AddError($"{name} {text}: must be a number from {least} to {most}.");
                return value;
            },
        };

    public static Option<string> Out(string description) =>
        new("--out") { Description = description, HelpName = "FILE", Required = true };

    public static Option<bool> Save() =>
        new("--save") { Description = "Also store the result on the robot, to outlast a restart." };

    public static string SavedOrNot(bool saved) =>
        saved ? "Saved on the robot." : "This lasts until the robot restarts. `biotrack settings save` keeps it.";

    private static Command Having(this Command command, Symbol[] symbols)
    {
        foreach (Argument argument in symbols.OfType<Argument>()) command.Add(argument);
        foreach (Option option in symbols.OfType<Option>()) command.Add(option);
        return command;
    }
}
