using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <param name="robot">Its place in the world's robots.</param>
/// <param name="settings">The firmware's. The caller may still change them before the first tick.</param>
internal delegate IController ControllerFactory(string name, Simulation world, int robot, RobotSettings settings);

/// <summary>The controllers by name.</summary>
internal static class ControllerCatalog
{
    public const string Firmware = "biotrack", WithoutDea = "no-dea", Hindsight = "hindsight", Limit = "oracle";

    /// <summary>The firmware with one setting changed. An estimator or a policy of your own is a line here.</summary>
    private static readonly OrderedDictionary<string, (int Setting, int Value)> Variants = new()
    {
        ["no-estmd"] = (Setting.UseEstmd, 0),
        ["no-fovea"] = (Setting.UseFovea, 0),
        ["no-hap"] = (Setting.UseHap, 0),
        [WithoutDea] = (Setting.UseDea, 0),
        ["no-encircle"] = (Setting.UseEncircle, 0),
        ["kalman"] = (Setting.Estimator, 1),
        ["fixed-last-seen"] = (Setting.FixedPolicy, (int)Policy.LastSeen),
        ["fixed-predicted"] = (Setting.FixedPolicy, (int)Policy.Predicted),
        ["fixed-search"] = (Setting.FixedPolicy, (int)Policy.Search),
        ["fixed-wait"] = (Setting.FixedPolicy, (int)Policy.Wait),
    };

    /// <summary>Those whose failures the suite sets against the firmware's.</summary>
    public static IReadOnlyList<string> SimpleBaselines { get; } = ["blob", "ms", "ms-kf"];

    public static IReadOnlyList<string> FixedPolicies { get; } =
        [.. Variants.Keys.Where(name => Variants[name].Setting == Setting.FixedPolicy)];

    public static IReadOnlyList<string> Names { get; } =
        [Firmware, .. Rivals.Names, Limit, .. Variants.Keys, Hindsight];

    /// <summary>The name as <see cref="Names"/> spells it.</summary>
    public static string Find(string name) =>
        Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--controller {name}: no such controller ({string.Join(", ", Names)}).");

    /// <summary>Whether a real robot can run it.</summary>
    public static bool IsFirmware(string name) => name == Firmware || Variants.ContainsKey(name);

    /// <summary>Whether it is the firmware with one part taken out or replaced.</summary>
    public static bool IsVariant(string name) => name == Hindsight || Variants.ContainsKey(name);

    /// <summary>Whether what it learned in one chase changes the next.</summary>
    public static bool Learns(string name) => IsFirmware(name) && name != WithoutDea && !FixedPolicies.Contains(name);

    public static bool RunsInTeams(string name) => name != Hindsight;

    public static void RequireRunsInTeams(string name)
    {
        if (!RunsInTeams(name)) throw new InputException($"--controller {name}: drives one robot, not a team.");
    }

    public static RobotSettings Settings(string name, Simulation world) => Settings(name, world.Scenario);

    /// <summary>The scenario's settings, with the one that the name changes, if any.</summary>
    public static RobotSettings Settings(string name, Scenario scenario)
    {
        RobotSettings settings = scenario.NewSettings();
        if (Variants.TryGetValue(name, out var change)) settings.TrySet(change.Setting, change.Value);
        return settings;
    }

    /// <summary>The first robot's.</summary>
    public static IController Create(string name, Simulation world) => Create(name, world, 0, Settings(name, world));

    public static IController Create(string name, Simulation world, int robot, RobotSettings settings)
    {
        return name switch
        {
            Limit => new Oracle(world, robot),
            Hindsight => new HindsightController(world),
            _ when IsFirmware(name) => new FirmwareController(settings),
            _ => Rivals.Create(name, world.Scenario),
        };
    }
}
