using BioTrack.Core.Settings;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>
/// A chase's conditions. docs/scenarios.md explains them, and <see cref="ScenarioReader"/> bounds them. Where a file
/// leaves keys to the seed, a loaded scenario holds one sample, and <see cref="Simulation.Scenario"/> the chase's own.
/// </summary>
/// <param name="Source">The file, or the name of a built-in scenario, as error messages give it.</param>
internal sealed record Scenario(
    string Name,
    string Source,
    string Description,
    float TimeLimitS,
    float ArenaSizeM,
    RoomSpec Room,
    BoxSpec Boxes,
    FurnitureSpec Furniture,
    RobotSpec Robot,
    CameraSpec Camera,
    TargetSpec Target,
    HabitSpec Habits,
    OthersSpec Others,
    TeamSpec Team,
    Placements Placements,
    BringUpSpec BringUp,
    IReadOnlyList<(int Setting, int Value)> Settings)
{
    public required ScenarioDocument Document { get; init; }

    /// <summary>Whether the seed decides any key.</summary>
    public bool VariesWithSeed { get; init; }

    /// <summary>The target's paths, where its behaviour is <see cref="TargetBehaviour.Tracks"/>.</summary>
    public RecordedTracks? Tracks { get; init; }

    /// <summary>How many chases of a series came before this one.</summary>
    public int SeriesIndex { get; init; }

    /// <summary>What the builder measured and taught. <see cref="Settings"/> outrank these.</summary>
    public IReadOnlyList<(int Setting, int Value)> Taught { get; init; } = [];

    public bool HabitHasChanged => Target.HabitChangesAfter > 0 && SeriesIndex >= Target.HabitChangesAfter;

    public bool NeedsTracks => Target.Behaviour == TargetBehaviour.Tracks;

    /// <summary>Whether the controllers are told the target's colours.</summary>
    public bool ColoursAreKnown => NewSettings().Values[Setting.TargetColours] > 0;

    /// <summary>The firmware's defaults with this scenario's changes.</summary>
    public RobotSettings NewSettings()
    {
        var settings = new RobotSettings();
        foreach ((int setting, int value) in Taught.Concat(Settings)) settings.TrySet(setting, value);
        return settings;
    }

    /// <summary>The conditions that one seed draws.</summary>
    public Scenario For(int seed) =>
        VariesWithSeed ? Reread(Document, seed) with { TimeLimitS = TimeLimitS } : this with { Taught = [] };

    /// <summary>The same scenario with one key changed, as if its file said so.</summary>
    /// <param name="place">The option that asks for it, for the message if the key or the value is bad.</param>
    public Scenario With(string key, string value, string place) => With([(key, value)], place);

    /// <summary>Changes several keys at once, since one may bound another.</summary>
    public Scenario With(IReadOnlyCollection<(string Key, string Value)> overrides, string place)
    {
        Scenario changed = Reread(Document.With(overrides, place), ScenarioFile.SampleSeed);
        bool Changes(string key) => overrides.Any(entry => ScenarioDocument.Normalised(entry.Key) == key);
        return Changes(ScenarioReader.TimeLimitKey) ? changed : changed with { TimeLimitS = TimeLimitS };
    }

    private Scenario Reread(ScenarioDocument document, int seed) =>
        ScenarioReader.Read(document, new ScenarioKeys(document, seed)) with
        {
            Name = Name,
            Source = Source,
            Settings = Settings,
            Tracks = Tracks,
            SeriesIndex = SeriesIndex,
        };
}
