using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>The controllers by name.</summary>
internal static class ControllerCatalog
{
    public const string Firmware = "biotrack", WithoutDea = "no-dea", Limit = "oracle";

    private static readonly OrderedDictionary<string, int> SwitchedOff = new()
    {
        ["no-estmd"] = Setting.UseEstmd,
        ["no-fovea"] = Setting.UseFovea,
        ["no-hap"] = Setting.UseHap,
        [WithoutDea] = Setting.UseDea,
        ["no-encircle"] = Setting.UseEncircle,
    };

    public static IReadOnlyList<string> SimpleBaselines { get; } = ["blob", "ms", "ms-kf"];

    public static IReadOnlyList<string> Names { get; } = [Firmware, .. SimpleBaselines, Limit, .. SwitchedOff.Keys];

    /// <summary>The name as <see cref="Names"/> spells it.</summary>
    public static string Find(string name) =>
        Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--controller {name}: no such controller ({string.Join(", ", Names)}).");

    public static bool IsFirmware(string name) => name == Firmware || SwitchedOff.ContainsKey(name);

    /// <summary>Whether it is the firmware with one part taken out or replaced.</summary>
    public static bool IsVariant(string name) => name != Firmware && IsFirmware(name);

    /// <summary>Whether what it learned in one chase changes the next.</summary>
    public static bool Learns(string name) => IsFirmware(name) && name != WithoutDea;

    public static RobotSettings Settings(string name, Simulation world) => Settings(name, world.Scenario);

    /// <summary>The scenario's settings, with the part that the name switches off, if any.</summary>
    public static RobotSettings Settings(string name, Scenario scenario)
    {
        RobotSettings settings = scenario.NewSettings();
        if (SwitchedOff.TryGetValue(name, out int part)) settings.TrySet(part, 0);
        return settings;
    }

    public static IController Create(string name, Simulation world)
    {
        return name switch
        {
            Limit => new Oracle(world),
            "blob" => new CameraRival(world.Scenario, new BlobTracker()),
            "ms" => new CameraRival(world.Scenario, new MeanShiftTracker(filtered: false)),
            "ms-kf" => new CameraRival(world.Scenario, new MeanShiftTracker(filtered: true)),
            _ when IsFirmware(name) => new FirmwareController(Settings(name, world)),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "No such controller."),
        };
    }
}
