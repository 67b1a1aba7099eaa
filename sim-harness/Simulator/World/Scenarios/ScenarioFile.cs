using System.Globalization;
using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World.Rendering;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>The scenario format: each key's range and default. The defaults are the suite's conditions.</summary>
internal static class ScenarioFile
{
    public const int Version = 1;
    private const int MaxBytes = 64 << 10;

    /// <summary>The scenarios that the floors and the summary of the benchmark refer to.</summary>
    public static IReadOnlyList<string> Suite { get; } = ["open", "occlusion", "hide", "drab", "decoys", "rough"];

    public static IReadOnlyList<string> BuiltIn { get; } = [.. Suite, "fly"];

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
        var keys = new TomlKeys(text, source);
        keys.RequireVersion(Version);
        var scenario = new Scenario(
            Path.GetFileNameWithoutExtension(source),
            source,
            keys.Text("description", ""),
            keys.Number("time_limit_s", 30, 1, 3600),
            keys.Number("arena.size_m", 4, 1.5f, 10),
            ReadBoxes(keys),
            ReadRobot(keys),
            ReadCamera(keys),
            ReadTarget(keys),
            ReadOthers(keys),
            [.. keys.Table("settings").Select(entry => SettingText.Parse(entry.Name, entry.Value, entry.Place))]);
        keys.RefuseUnread();
        if (scenario.Target.Behaviour == TargetBehaviour.Tracks
            && (scenario.Boxes.Rows > 0 || scenario.Others is not { Decoys: 0, SmallMovers: 0, LargeMovers: 0 }))
            throw keys.Fault(
                "target.behaviour", "\"tracks\" needs an empty arena: a recorded path cannot go round things");
        return scenario;
    }

    private static BoxSpec ReadBoxes(TomlKeys keys)
    {
        int least = keys.Whole("boxes.min_per_row", 1, 1, 6);
        return new BoxSpec(
            keys.Whole("boxes.rows", 0, 0, 20),
            least,
            keys.Whole("boxes.max_per_row", Math.Max(least, 2), least, 6),
            ReadSize(keys, "boxes", new Vector3(0.30f, 0.20f, 0.25f), 1),
            keys.Colour("boxes.colour", new Paint(200, 35, 35)));
    }

    private static RobotSpec ReadRobot(TomlKeys keys) => new(
        keys.Number("robot.top_speed_mps", 0.5f, 0.05f, 2),
        keys.Number("robot.turn_limit_dps", 120, 10, 720),
        keys.Number("robot.motor_lag_ms", 80, 1, 1000),
        keys.Number("robot.dead_band", 0.15f, 0, 0.8f),
        keys.Number("robot.slip", 0.05f, 0, 0.4f),
        keys.Number("robot.motor_mismatch", 0, 0, 0.5f),
        keys.Whole("robot.battery_mv", 7400, 0, 20_000));

    private static CameraSpec ReadCamera(TomlKeys keys) => new(
        keys.Number("camera.noise", 3, 0, 50),
        keys.Number("camera.exposure_ms", 10, 0, 50),
        keys.Number("camera.light_drift", 0, 0, 0.9f),
        keys.Number("camera.bad_frames", 0, 0, 1),
        keys.Number("camera.barrel", 0, 0, 0.3f));

    private static TargetSpec ReadTarget(TomlKeys keys)
    {
        float shortestHideS = keys.Number("target.hide_min_s", 5, 0, 600);
        return new TargetSpec(
            keys.Choice("target.behaviour", TargetBehaviour.Roam),
            keys.Number("target.speed_mps", 0.3f, 0, 2),
            ReadSize(keys, "target", new Vector3(0.12f, 0.08f, 0.08f), 0.2f),
            keys.Colour("target.lower_colour", new Paint(235, 195, 30)),
            keys.Colour("target.upper_colour", new Paint(30, 70, 190)),
            keys.Number("target.start_distance_m", 2, 0.3f, 10),
            keys.Number("target.flee_distance_m", 1, 0.01f, 10),
            shortestHideS,
            keys.Number("target.hide_max_s", MathF.Max(shortestHideS, 15), shortestHideS, 600));
    }

    private static OthersSpec ReadOthers(TomlKeys keys) => new(
        keys.Whole("others.decoys", 0, 0, 10),
        keys.Whole("others.small_movers", 0, 0, 10),
        keys.Whole("others.large_movers", 0, 0, 3),
        keys.Number("others.speed_mps", 0.25f, 0, 2));

    private static Vector3 ReadSize(TomlKeys keys, string table, Vector3 usualM, float largestM) => new(
        keys.Number($"{table}.length_m", usualM.X, 0.02f, largestM),
        keys.Number($"{table}.width_m", usualM.Y, 0.02f, largestM),
        keys.Number($"{table}.height_m", usualM.Z, Lens.HeightM, largestM));

    private static Paint Colour(this TomlKeys keys, string key, Paint usual)
    {
        string text = keys.Text(key, usual.ToString()).Trim();
        string digits = text.TrimStart('#');
        return digits.Length == 6 && int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int rgb)
            ? new Paint((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb)
            : throw keys.Fault(key, $"is \"{text}\"; it must be a colour such as \"{usual}\"");
    }
}
