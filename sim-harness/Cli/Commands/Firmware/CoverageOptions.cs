using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Profiler;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Firmware;

/// <summary>The options that choose the chases on which the firmware is checked.</summary>
internal sealed class CoverageOptions(int usualTrials)
{
    private const int MaxTrials = 1000;

    private readonly WorldOptions _world = new();

    private readonly Option<string[]> _scenarios = WorldOptions.Scenarios("all but fly");

    private readonly Option<int> _trials = BenchCommand.Count(
        "--trials", usualTrials, MaxTrials, "How many seeds for each scenario, counting up from --seed.");

    public Option[] All => [_scenarios, _trials, .. _world.All];

    public ModeCoverageRun NewRun(ParseResult parsed)
    {
        int trials = parsed.GetValue(_trials), seed = _world.FirstSeed(parsed, trials);
        IEnumerable<string> names = parsed.GetValue(_scenarios) is [_, ..] named ? named : ScenarioFile.Suite;
        return new ModeCoverageRun([.. names.Select(name => _world.Scenario(parsed, name))], seed, trials)
        {
            Backdrops = _world.Backdrops(parsed),
        };
    }
}
