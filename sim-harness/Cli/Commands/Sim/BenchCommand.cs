using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

internal sealed class BenchCommand
{
    private const int MaxTrials = 100_000, MaxJobs = 512;

    private readonly WorldOptions _world = new();
    private readonly SpeedOption _speed = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    private readonly Option<string[]> _scenarios = WorldOptions.Scenarios("all");

    private readonly Option<string[]> _controllers = new("--controller")
    {
        Description = $"One of {string.Join(", ", ControllerCatalog.Names)}. May be repeated. [default: all]",
        HelpName = "NAME",
    };

    private readonly Option<int> _trials = Count("--trials", 50, MaxTrials, "How many seeds, counting up from --seed.");
    private readonly Option<int> _jobs = Count("--jobs", Environment.ProcessorCount, MaxJobs, "How many cores to use.");

    private readonly Option<int> _chain = Count(
        "--chain", BenchPlan.DefaultChainTrials, MaxTrials, "DEA keeps what it learned for this many trials.");

    private readonly Option<string> _out = new("--out")
    {
        Description = "A folder for the charts and the list of failures.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var bench = new BenchCommand();
        Command command = Help.Command(
            "bench",
            "Score controllers over many chases, all on the same seeds.",
            "bench --scenario hide --controller biotrack --controller ms-kf --trials 100 --out results");
        return command.With(bench.Options, bench.Run);
    }

    private Option[] Options => [_scenarios, _controllers, _trials, .. _world.All, _speed, _chain, _jobs, _out, _json];

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        BenchPlan plan = Plan(parsed, terminal);
        string? folder = parsed.GetValue(_out);
        if (folder is not null) BenchFiles.Prepare(folder);

        Trial[] trials = terminal.WithProgress(
            "Chasing", progress => plan.Run(parsed.GetValue(_jobs), progress, cancel));
        var report = new BenchReport(trials, SharedArguments(parsed));
        string[] files = folder is null ? [] : BenchFiles.Write(folder, report);
        if (parsed.GetValue(_json)) terminal.Json(report);
        else BenchSummary.Print(terminal, report, files);
    }

    private BenchPlan Plan(ParseResult parsed, Terminal terminal)
    {
        int trials = parsed.GetValue(_trials), seed = _world.FirstSeed(parsed, trials);
        IEnumerable<string> controllers = parsed.GetValue(_controllers) is [_, ..] named
            ? named.Select(ControllerCatalog.Find)
            : ControllerCatalog.Names;
        IEnumerable<Scenario> asked = ScenarioNames(parsed, terminal).Select(name => _world.Scenario(parsed, name));
        Scenario[] scenarios = [.. asked.DistinctBy(each => each.Source)];
        return new BenchPlan(NamedApart(scenarios), [.. controllers.Distinct()], seed, trials)
        {
            Backdrops = _world.Backdrops(parsed),
            NewController = _speed.Controllers(parsed),
            ChainTrials = parsed.GetValue(_chain),
        };
    }

    /// <summary>A changed copy often keeps its original's name. Those that share a name go by their paths.</summary>
    private static Scenario[] NamedApart(Scenario[] scenarios) =>
    [
        .. scenarios.Select(each =>
            scenarios.Count(other => other.Name == each.Name) > 1 ? each with { Name = each.Source } : each),
    ];

    private IEnumerable<string> ScenarioNames(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(_scenarios) is [_, ..] named) return named;
        if (_world.TracksFile(parsed) is not null) return ScenarioFile.BuiltIn;
        terminal.Error.WriteLine("biotrack: the scenario fly is left out, as it needs --tracks.");
        return ScenarioFile.Suite;
    }

    /// <summary>What `sim` needs to be told, to repeat any trial of this run.</summary>
    private string[] SharedArguments(ParseResult parsed) =>
    [
        .. parsed.GetValue(_world.Backgrounds) is { } folder ? [_world.Backgrounds.Name, folder] : (string[])[],
        .. parsed.GetValue(_world.Tracks) is { } file ? [_world.Tracks.Name, file] : (string[])[],
        .. _speed.Repeated(parsed),
        .. (parsed.GetValue(_world.Set) ?? []).SelectMany(change => (string[])[_world.Set.Name, change]),
    ];

    public static Option<int> Count(string name, int usual, int most, string description)
    {
        var option = new Option<int>(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => usual,
        };
        option.CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!int.TryParse(text, out int count) || count < 1 || count > most)
                result.AddError($"{name} {text}: must be a whole number from 1 to {most:N0}.");
            return count;
        };
        return option;
    }
}
