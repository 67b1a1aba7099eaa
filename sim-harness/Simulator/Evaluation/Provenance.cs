using BioTrack.HostLink.Settings;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Evaluation;

/// <summary>What a benchmark's results must carry to be traced and repeated.</summary>
/// <param name="Set">The values of `--set` that took effect.</param>
/// <param name="Sweep">The values of each `--sweep`.</param>
/// <param name="Command">Runs the same benchmark again.</param>
internal sealed record Provenance(
    int FirstSeed,
    int LastSeed,
    OrderedDictionary<string, object> Set,
    OrderedDictionary<string, object[]> Sweep,
    string Command)
{
    public static string ProgramVersion { get; } = typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    public string Version { get; } = ProgramVersion;

    /// <summary>One line, for a table or a chart.</summary>
    internal string Caption =>
        $"biotrack {Version}, seeds {FirstSeed} to {LastSeed}"
        + string.Concat(Set.Select(change => $", {change.Key}={change.Value}"));

    /// <summary>Those that differ from their defaults, whether by the scenario, an option or the controller.</summary>
    public static OrderedDictionary<string, int> ChangedSettings(string controller, Scenario scenario) =>
        ChangedSettings(ControllerCatalog.Settings(controller, scenario).Values);

    public static OrderedDictionary<string, int> ChangedSettings(IEnumerable<int> values) => new(
        from setting in SettingText.All.Zip(values)
        where setting.Second != setting.First.Default
        select KeyValuePair.Create(setting.First.Name, setting.Second));
}
