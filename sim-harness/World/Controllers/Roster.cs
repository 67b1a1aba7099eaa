using BioTrack.Files;
using BioTrack.World.Chases;

namespace BioTrack.World.Controllers;

/// <summary>The controllers by name.</summary>
internal static class Roster
{
    public const string Firmware = "biotrack", WithoutDea = "no-dea";

    public static IReadOnlyList<string> Names { get; } = ["blob", "ms", "ms-kf", "oracle"];

    /// <summary>The name as <see cref="Names"/> spells it.</summary>
    public static string Find(string name) =>
        Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--controller {name}: no such controller ({string.Join(", ", Names)}).");

    public static IController Create(string name, Simulation world)
    {
        CameraRival Rival(ITracker tracker) => new(world.Scenario, tracker, world.Scenario.Settings.Count == 0);
        return name switch
        {
            "oracle" => new Oracle(world),
            "blob" => Rival(new BlobTracker()),
            "ms" => Rival(new MeanShiftTracker(filtered: false)),
            _ => Rival(new MeanShiftTracker(filtered: true)),
        };
    }
}
