using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.Evaluation.Output;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>Who drives a chase, as its log will say.</summary>
/// <param name="Settings">Those that the firmware runs with, indexed by <see cref="Core.Settings.Setting"/>.</param>
/// <param name="Firmware">Its version; empty for a baseline.</param>
internal sealed record Driver(IController Controller, IEnumerable<int> Settings, string Firmware, string? Name = null)
{
    /// <summary>A tick may take seconds, so the chase shows its progress and its log is stored as it goes.</summary>
    public bool IsSlow { get; init; }

    /// <summary>Where it is set, it runs the chase with all its robots, and the controller is its first.</summary>
    public ChaseSeries? Series { get; init; }
}

/// <summary>The arguments, the files and the summary of a command that runs one chase.</summary>
internal sealed class ChaseOptions
{
    private readonly WorldOptions _world = new();
    private readonly Option<bool> _json = CommonOptions.Json(), _force = CommonOptions.Force();
    private readonly Option<string> _out = RunFolder.OutOption();

    private readonly Argument<string> _scenario = new("scenario")
    {
        Description = $"A TOML file, or one of {string.Join(", ", ScenarioFile.BuiltIn)}.",
        DefaultValueFactory = _ => "occlusion",
    };

    private readonly Option<string> _background = new("--background")
    {
        Description = "A 360° photograph for the walls and the floor. [default: a generated texture]",
        HelpName = "IMAGE",
    };

    /// <summary>Those that make the world.</summary>
    public Symbol[] World => [_scenario, _background, .. _world.All];

    public Symbol[] All => [.. World, _out, _force, _json];

    public Option<string[]> Set => _world.Set;

    public Option<int> Robots => _world.Robots;

    /// <inheritdoc cref="WorldOptions.Changes"/>
    public IReadOnlyList<Assignment> Changes(ParseResult parsed) => _world.Changes(parsed);

    public int Seed(ParseResult parsed) => parsed.GetValue(_world.Seed);

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>Where the run's files go, if it is to have any.</summary>
    public RunFolder? Folder(ParseResult parsed, string usualName) =>
        parsed.GetValue(_out) is { } named ? RunFolder.Named(named, parsed.GetValue(_force))
        : WantsJson(parsed) ? null : RunFolder.New(usualName);

    public Func<int, Backdrop?> Backdrops(ParseResult parsed)
    {
        if (parsed.GetValue(_background) is not { } path) return _world.Backdrops(parsed);
        if (parsed.GetValue(_world.Backgrounds) is not null)
            throw new InputException("--background and --backgrounds: give only one of them.");
        Backdrop backdrop = Backdrop.Load(path);
        return _ => backdrop;
    }

    /// <summary>The world at its start. Its scenario carries the settings.</summary>
    /// <param name="seriesIndex">How many chases came before it.</param>
    public Simulation NewWorld(ParseResult parsed, int seriesIndex = 0)
    {
        int seed = Seed(parsed);
        var scenario = _world.Scenario(parsed, parsed.GetRequiredValue(_scenario));
        return new Simulation(scenario with { SeriesIndex = seriesIndex }, seed, Backdrops(parsed)(seed));
    }

    /// <summary>Runs the chase, writes its log and its report, and prints the summary.</summary>
    public void Run(
        ParseResult parsed,
        Simulation world,
        Driver driver,
        Action<ChaseTick>? observer = null,
        CancellationToken cancel = default)
    {
        var terminal = new Terminal(parsed);
        TeamOutcome? team = null;
        ChaseResult Play(Action<ChaseTick>? watcher)
        {
            if (driver.Series is not { } series)
                return Chase.Run(world, driver.Controller, watcher, Chase.UsualLingerMs, cancel);
            TeamResult result = series.Run(world, watcher, Chase.UsualLingerMs, cancel);
            if (world.Robots.Length > 1) team = TeamOutcome.Of(result, series.Members);
            return result.Team;
        }

        ChaseResult Watch(Action<ChaseTick>? watcher) => !driver.IsSlow
            ? Play(watcher)
            : terminal.WithProgress(
                "Chasing",
                progress => Play(watcher + (_ => progress(world.TimeMs / 1000.0 / world.Scenario.TimeLimitS))));

        if (Folder(parsed, $"{world.Scenario.Name}-seed{world.Seed}") is not { } folder)
        {
            Print(parsed, Watch(observer), team, driver);
            return;
        }

        string title = $"{world.Scenario.Name}, seed {world.Seed}{(driver.Name is null ? "" : $", {driver.Name}")}";
        var header = new LogHeader(parsed.CommandResult.Command.Name, title, driver.Firmware)
        {
            Description = world.Scenario.Description,
        };
        ChaseResult logged = folder.Record(header, writer =>
        {
            var log = new ChaseLog(writer, world, driver.Settings, driver.Controller.Learned);
            Action<ChaseTick> record = log.Write;
            if (driver.Series?.Members is { Count: > 1 } members) record += new TeamLog(writer, members).Write;
            ChaseResult result = Watch(record + observer + (driver.IsSlow ? _ => writer.Flush() : null));
            log.End(result);
            return result;
        });
        Print(parsed, logged, team, driver);
        if (!WantsJson(parsed)) folder.PrintPaths(terminal.Out);
    }

    private void Print(ParseResult parsed, ChaseResult result, TeamOutcome? team, Driver driver)
    {
        var terminal = new Terminal(parsed);
        var provenance = new
        {
            Version = Provenance.ProgramVersion,
            Set = Assignment.ToDictionary(Changes(parsed)),
            Settings = Provenance.ChangedSettings(driver.Settings),
        };
        if (WantsJson(parsed)) terminal.Json(ResultJson.Merged(result, team, provenance));
        else ChaseSummary.Print(terminal.Out, result, team);
    }
}
