using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.Evaluation.Output;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

internal sealed class BenchCommand
{
    private const int MaxTrials = 100_000, MaxJobs = 512;

    private readonly WorldOptions _world = new();
    private readonly SpeedOption _speed = new();
    private readonly AdvisorsOption _advisors = new();
    private readonly AdvisorsOutOption _advisorsOut = new();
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
        "--chain", Condition.UsualChainTrials, MaxTrials,
        "DEA keeps what it learned for this many trials. Where habits change, the default puts that in the middle.");

    private readonly Option<string[]> _sweeps = new(Sweep.Option)
    {
        Description = "Compare values of a setting or a scenario key, or `advisors=none,FILE`, on the same seeds. "
            + "Repeat it for a grid.",
        HelpName = "NAME=V1,V2",
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "A folder for trials.csv, failures.csv, results.json and the charts.",
        HelpName = "DIR",
    };

    private Option[] Options =>
    [
        _scenarios, _controllers, _trials, _sweeps, .. _world.All, _world.Robots, _advisors, _advisorsOut, _speed,
        _chain, _jobs, _out, _json,
    ];

    public static Command Create()
    {
        var bench = new BenchCommand();
        Command command = Help.Command(
            "bench",
            "Score controllers or settings over many chases, all on the same seeds.",
            "bench --scenario hide --controller biotrack --sweep hap.coast_ms=400,1600 --trials 100 --out results");
        return command.With(bench.Options, bench.Run);
    }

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

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        int trials = parsed.GetValue(_trials), seed = _world.FirstSeed(parsed, trials);
        string[] controllers = ControllerNames(parsed);
        Scenario[] scenarios = Scenarios(parsed, terminal);
        var sweep = Sweep.Parse(parsed.GetValue(_sweeps) ?? [], (long)scenarios.Length * controllers.Length * trials);
        Condition[] conditions = Conditions(parsed, scenarios, controllers, sweep);
        if (conditions.Any(each => each.Scenario.Team.Robots > 1))
            controllers = ForTeams(parsed, terminal, controllers);
        var plan = new BenchPlan(conditions, controllers, seed, trials)
        {
            Backdrops = _world.Backdrops(parsed),
            NewController = _speed.Controllers(parsed),
        };
        _advisorsOut.Check(parsed, controllers, sweep);
        string? folder = parsed.GetValue(_out);
        if (folder is not null) BenchFiles.Prepare(folder);

        Trial[] results = BenchProgress.Run(
            terminal, plan.Chases, progress => plan.Run(parsed.GetValue(_jobs), progress, cancel));
        var report = new BenchReport(results, Provenance(parsed, plan, sweep));
        string[] files = folder is null ? [] : BenchFiles.Write(folder, report, results);
        TextWriter? notes = parsed.GetValue(_json) ? null : terminal.Out;
        if (notes is null) terminal.Json(report);
        else BenchSummary.Print(terminal, report);
        if (folder is not null) notes?.WriteLine($"Wrote {string.Join(", ", files)} in {folder}.");
        _advisorsOut.Write(parsed, () => PooledAdvisors(results), notes);
    }

    private static byte[] PooledAdvisors(Trial[] trials) => AdvisorMerge.Merge(
        trials.Where(trial => trial.Advisors is not null)
            .Select(trial => AdvisorSet.Read(trial.Scenario.Name, trial.Advisors!))).Export();

    private string[] ControllerNames(ParseResult parsed) => parsed.GetValue(_controllers) is [_, ..] named
        ? [.. named.Select(ControllerCatalog.Find).Distinct()]
        : [.. ControllerCatalog.Names];

    private string[] ForTeams(ParseResult parsed, Terminal terminal, string[] controllers)
    {
        foreach (string name in controllers.Where(name => !ControllerCatalog.RunsInTeams(name)))
        {
            if (parsed.GetValue(_controllers) is [_, ..]) ControllerCatalog.RequireRunsInTeams(name);
            terminal.Error.WriteLine($"biotrack: the controller {name} is left out, as it drives one robot only.");
        }

        return Array.FindAll(controllers, ControllerCatalog.RunsInTeams);
    }

    private Scenario[] Scenarios(ParseResult parsed, Terminal terminal)
    {
        string[] named = parsed.GetValue(_scenarios) ?? [];
        List<Scenario> scenarios =
        [
            .. (named.Length > 0 ? named : ScenarioFile.BuiltIn)
                .Select(name => _world.Scenario(parsed, name)).DistinctBy(each => each.Source),
        ];
        foreach (Scenario lacking in scenarios.FindAll(each => named is [] && each.NeedsTracks && each.Tracks is null))
        {
            terminal.Error.WriteLine($"biotrack: the scenario {lacking.Name} is left out, as it needs --tracks.");
            scenarios.Remove(lacking);
        }

        // A changed copy often keeps its original's name. Those that share a name go by their paths.
        return
        [
            .. scenarios.Select(each =>
                scenarios.Count(other => other.Name == each.Name) > 1 ? each with { Name = each.Source } : each),
        ];
    }

    private Condition[] Conditions(ParseResult parsed, Scenario[] scenarios, string[] controllers, Sweep sweep)
    {
        foreach (string name in sweep.Axes.Select(axis => axis[0].Name))
        {
            if (_world.Changes(parsed).Any(change => change.Name == name)
                || (name == AdvisorsOption.SweptName && parsed.GetValue(_advisors) is not null))
                throw new InputException($"{Sweep.Option} {name}: another option sets it too. Give only one of them.");
        }

        int? chain = parsed.GetResult(_chain) is { Implicit: false } ? parsed.GetValue(_chain) : null;
        string[] shared = [.. _world.Repeated(parsed), .. _speed.Repeated(parsed)];
        return
        [
            .. from scenario in scenarios
               from point in sweep.Points
               let changes = Array.FindAll(point, each => each.Name != AdvisorsOption.SweptName)
               let file = _advisors.FileAt(parsed, point)
               select new Condition(_world.Changed(parsed, scenario, changes, Sweep.Option))
               {
                   Point = point,
                   ChosenChainTrials = chain,
                   Advisors = AdvisorsOption.Read(file, controllers),
                   SimArguments = [.. shared, .. _world.Repeated(changes), .. _advisors.Repeated(file)],
               },
        ];
    }

    private Provenance Provenance(ParseResult parsed, BenchPlan plan, Sweep sweep)
    {
        // Options that cannot change a result are left out, so that equal runs give equal files.
        Option[] deciding = [.. Options.Except([_jobs, _out, _json, _advisorsOut])];
        IEnumerable<string> arguments =
            from option in deciding
            from token in parsed.GetResult(option)?.Tokens ?? []
            from word in (string[])[option.Name, token.Value]
            select word;
        return new Provenance(
            plan.FirstSeed,
            plan.Seeds.Last(),
            Assignment.ToDictionary(_world.Changes(parsed)),
            new(sweep.Axes.Select(axis =>
                KeyValuePair.Create(axis[0].Name, Array.ConvertAll(axis, each => each.TypedValue)))),
            ShellCommand.Of(arguments.Prepend("bench")));
    }
}
