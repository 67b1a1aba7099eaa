using System.CommandLine;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

internal static class ScenarioCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("name")
        {
            Description = "The scenario to print. Left out, all are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> json = CommonOptions.Json();
        Command command = Help.Command(
            "scenario",
            "List the built-in scenarios, or print one to copy and change.",
            "scenario hide > my-hide.toml");
        command.Add(name);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var terminal = new Terminal(parsed);
            string? chosen = parsed.GetValue(name);
            var rows = (chosen is null ? ScenarioFile.BuiltIn : [chosen])
                .Select(each => new { Toml = ScenarioFile.Text(each), Scenario = ScenarioFile.Load(each) })
                .Select(each => new { each.Scenario.Name, each.Scenario.Description, each.Toml })
                .ToArray();
            if (parsed.GetValue(json)) terminal.Json(new { Rows = rows });
            else if (chosen is null)
                terminal.Table(["scenario", "what it is"], rows.Select(row => (string[])[row.Name, row.Description]));
            else terminal.Out.Write(rows[0].Toml);
        });
        return command;
    }
}
