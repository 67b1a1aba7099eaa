using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Link.Protocol;
using BioTrack.Files;
using BioTrack.HostLink.Serving;
using BioTrack.Simulator.World;
using BioTrack.VirtualBoard;

namespace BioTrack.Cli.Commands.Firmware;

internal static class VirtualRobotCommand
{
    private const string AnyFreePort = "127.0.0.1:0";
    private const double MostDamage = 0.1, FastestBaud = 5_000_000;

    public static Command Create()
    {
        var chase = new ChaseOptions();
        var listen = new Option<string>("--listen")
        {
            Description = "Serve on this TCP port of this computer. [default: any free one]",
            HelpName = "127.0.0.1:PORT",
        };
        var pty = new Option<bool>("--pty")
        {
            Description = "Serve on a pseudo-terminal, which opens as a serial port.",
        };
        Option<double?> maxBaud = RobotCommand.Number(
            "--max-baud", "N", Packet.DefaultBaud, FastestBaud,
            "With --pty, let bytes take their time, on a cable that carries this rate at most.");
        var upsideDown = new Option<bool>("--upside-down") { Description = "Mount its camera upside down." };
        var arm = new Option<bool>("--arm") { Description = "Press its button at the start, so that it chases alone." };
        Option<double?> damage = RobotCommand.Number(
            "--damage", "RATE", 0, MostDamage,
            "Drop, flip and insert bytes both ways, each at this rate, such as 0.0001.");

        Command command = Help.Command(
            "virtual-robot",
            "Run the firmware on a simulated board until interrupted. Prints the address to give as --port.",
            "virtual-robot open --listen 127.0.0.1:5760");
        Symbol[] symbols = [.. chase.World, listen, pty, maxBaud, upsideDown, arm, damage];
        return command.With(symbols, (parsed, terminal, cancel) =>
        {
            if (parsed.GetValue(pty) && parsed.GetValue(listen) is not null)
                throw new InputException("--listen and --pty: give only one of them.");
            if (parsed.GetValue(maxBaud) is not null && (!parsed.GetValue(pty) || parsed.GetValue(damage) > 0))
                throw new InputException("--max-baud needs --pty, and cannot go with --damage.");
            Simulation world = chase.NewWorld(parsed);
            var board = new Board(world);
            board.Camera.IsUpsideDown = parsed.GetValue(upsideDown);
            var robot = new VirtualRobot(board, parsed.GetValue(arm));

            IServedPort clean = !parsed.GetValue(pty) ? new LoopbackPort(parsed.GetValue(listen) ?? AnyFreePort)
                : parsed.GetValue(maxBaud) is double baud ? new RateLimitedPort(new PseudoTerminal(), (int)baud)
                : new PseudoTerminal();
            using IServedPort port = parsed.GetValue(damage) is double rate and > 0
                ? new DamagedPort(clean, new Damage(rate, world.Seed))
                : clean;
            terminal.Out.WriteLine(port.Address);
            terminal.Out.Flush();
            terminal.Error.WriteLine(
                $"A virtual robot is in `{world.Scenario.Name}`. "
                + $"Try `biotrack arm --port {port.Address}`. Ctrl+C ends it.");
            robot.Run(port, cancel);
        });
    }
}
