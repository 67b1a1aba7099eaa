using System.Diagnostics;
using BioTrack.Cli;
using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Sharing;
using BioTrack.HostLink.Transports;

namespace BioTrack.Sim.Tests.Cli.Robots;

/// <summary>
/// Commands in processes of their own, on one port. The robot's time-out is long, so a stop whose reason is "asked"
/// came from a command, and a busy computer causes none.
/// </summary>
public sealed class SharedPortTests : IDisposable
{
    private readonly ServedRobot _robot = new(
        "open", OperatingSystem.IsWindows() ? "--listen=127.0.0.1:0" : "--pty", "--set", "safety.link_timeout_ms=5000");

    private readonly List<Process> _commands = [];

    public void Dispose()
    {
        foreach (Process command in _commands)
        {
            command.Kill();
            command.WaitForExit();
            command.Dispose();
        }

        _robot.Dispose();
    }

    [Fact]
    public void Stop_gets_through_while_another_command_holds_the_port()
    {
        Process driving = StartDriving();
        _robot.Say("stop");
        Assert.Contains("Stopped after", driving.StandardOutput.ReadToEnd());
    }

    [Theory]
    [InlineData(true, "KILL")]
    [InlineData(false, "KILL")]
    [InlineData(true, "TSTP")]
    public async Task The_robot_stops_with_the_command_that_armed_it_and_the_others_carry_on(bool holds, string signal)
    {
        Assert.SkipWhen(signal != "KILL" && OperatingSystem.IsWindows(), "Windows has no Ctrl+Z.");
        using RobotClient? holder = holds ? null : Connect();
        Process driving = StartDriving();
        using RobotClient watcher = Connect();
        await NextRecord(watcher, ArmedBy.Host);
        Signal(driving, signal);
        Assert.Equal((int)StopReason.Asked, (await NextRecord(watcher, ArmedBy.Nobody))[Field.StopReason]);
        _robot.Say("settings", "save");
    }

    private static async Task<int[]> NextRecord(RobotClient robot, ArmedBy armedBy)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        while (true)
            if (await robot.Updates.ReadAsync(timeout.Token) is TelemetryUpdate { Values: var values }
                && (ArmedBy)values[Field.ArmedBy] == armedBy)
                return values;
    }

    private static void Signal(Process command, string signal)
    {
        if (signal == "KILL") command.Kill();
        else using (var kill = Process.Start("sh", ["-c", $"kill -{signal} {command.Id}"])) kill.WaitForExit();
    }

    private RobotClient Connect() => SharedSession.Connect(new PortAddress(_robot.Address));

    private Process StartDriving()
    {
        string[] arguments =
            [typeof(App).Assembly.Location, "drive", "--turn=30", "--seconds=60", "--port", _robot.Address];
        Process driving = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        _commands.Add(driving);
        Assert.Contains("armed by the host", driving.StandardOutput.ReadLine());
        return driving;
    }
}
