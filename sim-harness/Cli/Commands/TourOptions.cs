using System.CommandLine;
using BioTrack.Interpreter;
using BioTrack.World.Scenarios;

namespace BioTrack.Cli.Commands;

/// <summary>The options that choose the chases on which the firmware is checked.</summary>
internal sealed class TourOptions(int usualTrials)
{
    private const int MaxTrials = 1000;

    private readonly WorldOptions _world = new();

    private readonly Option<string[]> _scenarios = WorldOptions.Scenarios("all but fly");

    private readonly Option<int> _trials = BenchCommand.Count(
        "--trials", usualTrials, MaxTrials, "How many seeds for each scenario, counting up from --seed.");

    public Option[] All => [_scenarios, _trials, .. _world.All];

    public Tour Tour(ParseResult parsed)
    {
        int trials = parsed.GetValue(_trials), seed = _world.FirstSeed(parsed, trials);
        IEnumerable<string> names = parsed.GetValue(_scenarios) is [_, ..] named ? named : ScenarioFile.Suite;
        return new Tour([.. names.Select(name => _world.Scenario(parsed, name))], seed, trials)
        {
            Backdrops = _world.Backdrops(parsed),
        };
    }
}
