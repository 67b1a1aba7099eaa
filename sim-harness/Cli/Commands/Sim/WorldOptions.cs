using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Evaluation;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The options that every command with a simulated world has.</summary>
internal sealed class WorldOptions
{
    private const string RobotsKey = "team.robots";

    private IReadOnlyList<Assignment>? _changes;

    public Option<int> Seed { get; } = CommonOptions.Seed();

    public Option<string> Backgrounds { get; } = new("--backgrounds")
    {
        Description = "A folder of 360° photographs, of which the seed picks one. [default: a generated texture]",
        HelpName = "DIR",
    };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Change a firmware setting or a key of the scenario. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    public Option<string> Tracks { get; } = new("--tracks")
    {
        Description = "A CSV with obj_id, frame, x and y: the paths that the target follows in `fly`.",
        HelpName = "FILE",
    };

    /// <summary>Not in <see cref="All"/>, since most commands drive one robot.</summary>
    public Option<int> Robots { get; } = BenchCommand.Count(
        "--robots", 1, TeamCoordinator.MostRobots, $"How many robots chase as a team: the key {RobotsKey}.");

    public Option[] All => [Seed, Backgrounds, Set, Tracks];

    /// <param name="usual">The scenarios that run when none is named, in words.</param>
    public static Option<string[]> Scenarios(string usual) => new("--scenario")
    {
        Description = $"A TOML file, or one of {string.Join(", ", ScenarioFile.BuiltIn)}. "
            + $"May be repeated. [default: {usual}]",
        HelpName = "NAME",
    };

    /// <summary>The seed from which a number of trials count up.</summary>
    public int FirstSeed(ParseResult parsed, int trials)
    {
        int seed = parsed.GetValue(Seed);
        if (seed > int.MaxValue - trials)
            throw new InputException($"--seed {seed}: leaves no room for {trials} trials.");
        return seed;
    }

    public Func<int, Backdrop?> Backdrops(ParseResult parsed) =>
        parsed.GetValue(Backgrounds) is { } folder ? new BackdropFolder(folder).For : _ => null;

    /// <summary>The tracks named, or else those that lie beside the folder of photographs.</summary>
    public string? TracksFile(ParseResult parsed)
    {
        if (parsed.GetValue(Tracks) is { } named) return named;
        if (parsed.GetValue(Backgrounds) is not { } folder) return null;
        string beside = Path.Join(folder, "..", "arena", "fly-tracks.csv");
        return File.Exists(beside) ? beside : null;
    }

    /// <summary>The values of `--set`. Where a name is repeated the last one counts, and the user is told.</summary>
    public IReadOnlyList<Assignment> Changes(ParseResult parsed)
    {
        if (_changes is not null) return _changes;
        string[] team =
            parsed.GetResult(Robots) is { Implicit: false } ? [$"{RobotsKey}={parsed.GetValue(Robots)}"] : [];
        var byName = (parsed.GetValue(Set) ?? []).Concat(team)
            .Select(text => Assignment.Parse(text, Set.Name, "hap.th2_percent=40"))
            .GroupBy(change => change.Name).ToArray();
        foreach (var repeated in byName.Where(changes => changes.Count() > 1))
        {
            new Terminal(parsed).Error.WriteLine(
                $"biotrack: {Set.Name} {repeated.Key} is given {repeated.Count()} times, and only the last value, "
                + $"{repeated.Last().Value}, is used. `bench {Sweep.Option} "
                + $"{repeated.Key}={string.Join(',', repeated.Select(change => change.Value))}` compares them.");
        }

        return _changes = [.. byName.Select(changes => changes.Last())];
    }

    /// <summary>A scenario with the changes of the command line, and with its tracks.</summary>
    public Scenario Scenario(ParseResult parsed, string nameOrPath) =>
        Changed(parsed, ScenarioFile.Load(nameOrPath), Changes(parsed), Set.Name);

    /// <param name="option">The one that gave the changes, for a message.</param>
    public Scenario Changed(ParseResult parsed, Scenario scenario, IEnumerable<Assignment> changes, string option)
    {
        ILookup<bool, Assignment> isKey = changes.ToLookup(change => IsScenarioKey(scenario, change.Name, option));
        if (isKey[true].Any()) scenario = scenario.With([.. isKey[true].Select(key => (key.Name, key.Value))], option);
        var settings = isKey[false].Select(change => SettingText.Parse(change.Name, change.Value, option));
        scenario = scenario with { Settings = [.. scenario.Settings, .. settings] };
        return scenario is { NeedsTracks: true, Tracks: null } && TracksFile(parsed) is { } file
            ? scenario with { Tracks = RecordedTracks.Load(file) }
            : scenario;
    }

    /// <summary>The arguments that give another command the same world.</summary>
    public string[] Repeated(ParseResult parsed) =>
    [
        .. parsed.GetValue(Backgrounds) is { } folder ? [Backgrounds.Name, folder] : (string[])[],
        .. parsed.GetValue(Tracks) is { } file ? [Tracks.Name, file] : (string[])[],
        .. Repeated(Changes(parsed)),
    ];

    public IEnumerable<string> Repeated(IEnumerable<Assignment> changes) =>
        changes.SelectMany(change => (string[])[Set.Name, $"{change}"]);

    /// <summary>A name is a setting's first, as it was before scenario keys could be given.</summary>
    private static bool IsScenarioKey(Scenario scenario, string name, string option)
    {
        if (SettingText.All.Any(setting => setting.Name == name)) return false;
        if (ScenarioFile.HasKey(scenario, name)) return true;
        string table = $"{name.Split('.')[0]}.";
        string[] near =
        [
            .. SettingText.All.Select(setting => setting.Name).Concat(ScenarioFile.KeysOf(scenario))
                .Where(known => known.StartsWith(table, StringComparison.Ordinal)),
        ];
        throw new InputException(
            $"{option}: no setting is named '{name}', and no scenario key. " + (near.Length > 0
                ? $"Known here: {string.Join(", ", near)}."
                : "`biotrack settings list` shows the settings, and `biotrack scenario home` the keys."));
    }
}
