using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>The controllers that have the firmware's camera and motors, and another method.</summary>
internal static class Rivals
{
    private static readonly OrderedDictionary<string, Func<Scenario, IController>> Makers = new()
    {
        ["blob"] = scenario => new CameraRival(scenario, new BlobTracker()),
        ["ms"] = scenario => new CameraRival(scenario, new MeanShiftTracker(filtered: false)),
        ["ms-kf"] = scenario => new CameraRival(scenario, new MeanShiftTracker(filtered: true)),
        ["blob-avoid"] = scenario => new AvoidingRival(scenario),
        ["diff"] = scenario => new DifferencingRival(scenario),
    };

    public static IReadOnlyList<string> Names => Makers.Keys;

    /// <param name="scenario">A world's own, as its seed drew it.</param>
    public static IController Create(string name, Scenario scenario) => Makers[name](scenario);
}
