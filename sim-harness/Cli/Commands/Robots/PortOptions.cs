using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>The options of every command that talks to a robot.</summary>
internal sealed class PortOptions(bool required = true)
{
    private const int FastestBaud = 5_000_000;

    private readonly Option<string> _port = new("--port")
    {
        Description = "The robot: a serial device such as /dev/ttyUSB0 or COM3, or tcp://HOST:PORT.",
        HelpName = "ADDRESS",
        Required = required,
    };

    private readonly Option<int> _baud = BenchCommand.Count(
        "--baud", Packet.DefaultBaud, FastestBaud, "The speed of a serial port.");

    public Option[] All => [_port, _baud];

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_port) is not null;

    public RobotClient Connect(ParseResult parsed) =>
        RobotClient.Connect(new PortAddress(parsed.GetRequiredValue(_port), parsed.GetValue(_baud)));
}
