using System.CommandLine;
using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The options that every command with a simulated world has.</summary>
internal sealed class WorldOptions
{
    public Option<int> Seed { get; } = CommonOptions.Seed();

    public Option<string> Backgrounds { get; } = new("--backgrounds")
    {
        Description = "A folder of 360° photographs, of which the seed picks one. [default: a generated texture]",
        HelpName = "DIR",
    };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Change a firmware setting. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    public Option<string> Tracks { get; } = new("--tracks")
    {
        Description = "A CSV with obj_id, frame, x and y: the paths that the target follows in `fly`.",
        HelpName = "FILE",
    };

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

    /// <summary>A scenario with its tracks, and with the settings of the command line after its own.</summary>
    public Scenario Scenario(ParseResult parsed, string nameOrPath)
    {
        Scenario scenario = ScenarioFile.Load(nameOrPath);
        return scenario with
        {
            Settings =
            [
                .. scenario.Settings,
                .. (parsed.GetValue(Set) ?? []).Select(text => SettingText.Parse(text, Set.Name)),
            ],
            Tracks = scenario.NeedsTracks && TracksFile(parsed) is { } file ? RecordedTracks.Load(file) : null,
        };
    }
}
