using System.CommandLine;
using BioTrack.Core;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>Arm, stop and drive. A robot that the host armed runs only while the command does.</summary>
internal static class MotionCommands
{
    private const double LongestS = 86_400, FastestMps = 2, FastestTurnDegps = 360, UsualDriveS = 1;

    /// <summary>Telemetry comes every tick, but a bad line loses some.</summary>
    private const int MaxTicksToRecord = 10;

    public static Command Arm()
    {
        var port = new PortOptions();
        Option<double?> seconds = Seconds("Stop after this long. [default: at a capture]");
        return Help.Command(
                "arm",
                "Start a chase and follow it. Ctrl+C, or a lost link, stops the robot.",
                "arm --port /dev/ttyUSB1")
            .With([.. port.All, seconds], (parsed, terminal, cancel) =>
            {
                using RobotClient robot = port.Connect(parsed);
                double limitS = parsed.GetValue(seconds) ?? double.PositiveInfinity;
                Run(robot, manual: false, limitS, () => { }, terminal, cancel);
            });
    }

    public static Command Stop()
    {
        var port = new PortOptions();
        return Help.Command("stop", "Stop and disarm a robot, whoever armed it.", "stop --port /dev/ttyUSB1")
            .With(port.All, (parsed, terminal) =>
            {
                using RobotClient robot = port.Connect(parsed);
                robot.Stop();
                terminal.Out.WriteLine("Stopped.");
            });
    }

    public static Command Drive()
    {
        var port = new PortOptions();
        Option<double?> speed = RobotCommand.Number(
            "--speed", "M/S", -FastestMps, FastestMps, "Forwards; below 0, backwards.");
        Option<double?> turn = RobotCommand.Number(
            "--turn", "DEG/S", -FastestTurnDegps, FastestTurnDegps, "To the left; below 0, to the right.");
        Option<double?> seconds = Seconds($"How long to drive. [default: {UsualDriveS}]");
        Command command = Help.Command(
            "drive",
            "Drive by hand, within the robot's speed limits, and then stop.",
            "drive --port /dev/ttyUSB1 --speed 0.2 --turn -30 --seconds 2");
        command.Validators.Add(result =>
        {
            if (result.GetResult(speed) is null && result.GetResult(turn) is null)
                result.AddError("drive needs --speed, --turn or both.");
        });
        return command.With([.. port.All, speed, turn, seconds], (parsed, terminal, cancel) =>
        {
            using RobotClient robot = port.Connect(parsed);
            int speedMmps = (int)Math.Round(1000 * parsed.GetValue(speed) ?? 0);
            int turnDegps = (int)Math.Round(parsed.GetValue(turn) ?? 0);
            Run(
                robot,
                manual: true,
                parsed.GetValue(seconds) ?? UsualDriveS,
                () => robot.Steer(speedMmps, turnDegps),
                terminal,
                cancel);
        });
    }

    private static Option<double?> Seconds(string description) =>
        RobotCommand.Number("--seconds", "S", 0.1, LongestS, description);

    private static void Run(
        RobotClient robot, bool manual, double seconds, Action eachTick, Terminal terminal, CancellationToken cancel)
    {
        robot.Arm(manual);
        var run = new ArmedRun(robot, terminal.Out);
        try
        {
            while (run.Seconds < seconds && run.Follow())
            {
                eachTick();
                if (cancel.WaitHandle.WaitOne(Robot.TickMs / 2)) break;
            }
        }
        catch (LinkException) when (!robot.IsLost)
        {
            // An order is refused when the robot has just stopped. Its next record says why.
            for (int ticks = 0; run.Follow(); ticks++, Thread.Sleep(Robot.TickMs))
                if (ticks == MaxTicksToRecord) throw;
        }

        robot.Stop();
        terminal.Out.WriteLine($"Stopped after {run.Seconds:F1} s, {run.Travel}.");
    }
}
