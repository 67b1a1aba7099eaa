using System.Diagnostics;
using BioTrack.HostLink.Logs;

namespace BioTrack.Sim.Tests.Cli.Logs;

public sealed class SignalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("record", "HUP")]
    [InlineData("record", "TERM")]
    [InlineData("record", "QUIT")]
    [InlineData("dashboard", "HUP")]
    [InlineData("hil", "HUP")]
    public void A_signal_finishes_the_log(string command, string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs GNU env, to undo a nohup that the tests may run under.");
        string log = _folder["run.mcap"];
        using var robot = new TetheredRobot(inArena: false);
        string[] args = [command, "--port", robot.Address, "--out", command == "hil" ? _folder.Root : log];
        using Process process = Tools.StartBiotrackWithAllSignals(_folder.Root, args);
        try
        {
            Tools.AwaitLogged<TickEntry>(log, _ => true);

            Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]).Dispose();
            Tools.Await(() => process.HasExited);
        }
        finally
        {
            process.Kill();
        }

        using var reader = LogReader.Open(log);
        Assert.Contains(reader.Entries(), entry => entry is TickEntry);
        Assert.Null(reader.Warning);
    }
}
