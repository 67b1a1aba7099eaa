using BioTrack.Sim.Tests.Cli.Logs;

namespace BioTrack.Sim.Tests.Viewer;

/// <summary>`biotrack dashboard` on a robot whose wheels turn freely before one picture.</summary>
internal sealed class LiveDashboard : IDisposable
{
    public LiveDashboard()
    {
        Command = new Running("dashboard", "--port", Robot.Address, "--out", Log);
        Command.AwaitMessage("Open that address");
        Address = new Uri(Command.Output.Trim());
    }

    public TempFolder Folder { get; } = new();
    public TetheredRobot Robot { get; } = new(inArena: false);
    public Running Command { get; }
    public Uri Address { get; }
    public string Log => Folder["live.mcap"];
    public int[] Settings => Robot.Robot.Settings.Values;

    public void Dispose()
    {
        Command.Dispose();
        Robot.Dispose();
        Folder.Dispose();
    }
}
