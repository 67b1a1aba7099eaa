using BioTrack.Files;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>Finds and reads scenarios, built in or on disk.</summary>
internal static class ScenarioFile
{
    public const int Version = 1;

    /// <summary>Draws the keys that a file leaves to the seed, until a simulation draws its own.</summary>
    public const int SampleSeed = 0;

    private const int MaxBytes = 64 << 10;

    /// <summary>The scenarios that the floors and the summary of the benchmark refer to.</summary>
    public static IReadOnlyList<string> Suite { get; } = ["open", "occlusion", "hide", "drab", "decoys", "rough"];

    public static IReadOnlyList<string> BuiltIn { get; } = [.. Suite, "home", "habits", "partial", "occluder", "fly"];

    /// <summary>A built-in scenario by its name, or else a file by its path.</summary>
    public static Scenario Load(string nameOrPath)
    {
        string name = nameOrPath.ToLowerInvariant();
        if (BuiltIn.Contains(name)) return Parse(Text(name), name);
        if (!Path.Exists(nameOrPath))
            throw new InputException(
                $"{nameOrPath}: no such file, and no such scenario ({string.Join(", ", BuiltIn)}).");
        return Parse(TextFile.Read(nameOrPath, MaxBytes), nameOrPath);
    }

    /// <summary>The file of a built-in scenario.</summary>
    public static string Text(string name)
    {
        using Stream file = typeof(ScenarioFile).Assembly.GetManifestResourceStream($"{name.ToLowerInvariant()}.toml")
            ?? throw new InputException($"{name}: no such scenario ({string.Join(", ", BuiltIn)}).");
        return new StreamReader(file).ReadToEnd();
    }

    public static Scenario Parse(string text, string source)
    {
        var document = new ScenarioDocument(text, source);
        return ScenarioReader.Read(document, new ScenarioKeys(document, SampleSeed));
    }

    /// <summary>Whether <see cref="Scenario.With(string, string, string)"/> can change a key of this name.</summary>
    public static bool HasKey(Scenario scenario, string name) =>
        KeysOf(scenario).Contains(ScenarioDocument.Normalised(name));

    /// <summary>Every key that describes the world, whether or not the scenario's file has it.</summary>
    public static IEnumerable<string> KeysOf(Scenario scenario)
    {
        var keys = new ScenarioKeys(scenario.Document, SampleSeed);
        ScenarioReader.Read(scenario.Document, keys);
        return keys.Known.Distinct()
            .Where(key => key != "version" && !key.StartsWith("settings.", StringComparison.Ordinal));
    }
}
