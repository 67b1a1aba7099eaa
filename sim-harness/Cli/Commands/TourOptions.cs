using System.CommandLine;
using BioTrack.Files;
using BioTrack.Interpreter;
using BioTrack.World.Scenarios;

namespace BioTrack.Cli.Commands;

/// <summary>The options that choose the chases on which the firmware is checked.</summary>
internal sealed class TourOptions(int usualTrials)
{
    private const int MaxTrials = 1000;

    private readonly WorldOptions _world = new();

    private readonly Option<string[]> _scenarios = new("--scenario")
    {
        Description = $"A TOML file, or one of {string.Join(", ", ScenarioFile.BuiltIn)}. May be repeated. "
            + "[default: all but fly]",
        HelpName = "NAME",
    };

    private readonly Option<int> _trials = BenchCommand.Count(
        "--trials", usualTrials, MaxTrials, "How many seeds for each scenario, counting up from --seed.");

    public Option[] All => [_scenarios, _trials, .. _world.All];

    public Tour Tour(ParseResult parsed)
    {
        (int seed, int trials) = (parsed.GetValue(_world.Seed), parsed.GetValue(_trials));
        if (seed > int.MaxValue - trials) throw new InputException($"--seed {seed}: leaves no room for {trials} trials.");
        IEnumerable<string> names = parsed.GetValue(_scenarios) is [_, ..] named ? named : ScenarioFile.Suite;
        return new Tour([.. names.Select(name => _world.Scenario(parsed, name))], seed, trials)
        {
            Backdrops = _world.Backdrops(parsed),
        };
    }
}
