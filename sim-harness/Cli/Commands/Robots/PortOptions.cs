using System.CommandLine;
using BioTrack.Cli.Commands.Sim;
using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Sharing;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>The options of every command that talks to a robot.</summary>
/// <param name="required">False for a command that also works with no robot; see <see cref="IsGiven"/>.</param>
internal sealed class PortOptions(bool required = true)
{
    public const int FastestBaud = 5_000_000;

    private readonly Option<string> _port = new("--port")
    {
        Description = "The robot's link: a serial device such as /dev/ttyUSB1 or COM4, or tcp://HOST:PORT."
            + (required ? " [default: ask]" : ""),
        HelpName = "ADDRESS",
    };

    private readonly Option<int> _baud = BenchCommand.Count(
        "--baud", Packet.DefaultBaud, FastestBaud, "The speed of a serial port.");

    public Option[] All => [_port, _baud];

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_port) is not null;

    /// <summary>Joins the user's other commands on the port, if there are any.</summary>
    public RobotClient Connect(ParseResult parsed) => SharedSession.Connect(
        new PortAddress(parsed.GetValue(_port) ?? PortPrompt.Choose(new Terminal(parsed)), parsed.GetValue(_baud)));
}
