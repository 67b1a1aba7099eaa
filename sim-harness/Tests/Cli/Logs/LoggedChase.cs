using System.Text.Json;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>One simulated chase with its files, for the tests of a class to share.</summary>
public sealed class LoggedChase : IDisposable
{
    private readonly TempFolder _folder = new();

    public LoggedChase() =>
        Result = CommandRun.Of("sim", "rough", "--set", "pursue.lead_percent=60", "--out", Folder, "--json").Json;

    public JsonElement Result { get; }
    public int Ticks => Result.GetProperty("ticks").GetInt32();
    public string Folder => _folder.Root;
    public string Log => _folder["run.mcap"];
    public string Report => _folder["report.html"];

    public void Dispose() => _folder.Dispose();
}
