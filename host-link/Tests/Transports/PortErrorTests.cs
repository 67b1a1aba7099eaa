using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Serving;
using BioTrack.HostLink.Tests.Client;
using BioTrack.HostLink.Tests.Link;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Tests.Transports;

/// <summary>Each way in which a port fails has a message of its own.</summary>
public sealed class PortErrorTests : IDisposable
{
    private const string NoTerminals = "Windows has no pseudo-terminals.";

    private readonly TempFolder _folder = new();
    private readonly FakeCable _cable = new();

    public void Dispose()
    {
        _folder.Dispose();
        _cable.Dispose();
    }

    [Fact]
    public void A_missing_port() => Assert.Contains("ttyUSB9: no such port", Refusal(_folder["ttyUSB9"]));

    [Fact]
    public void A_busy_port()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), NoTerminals);
        using var terminal = new PseudoTerminal();
        using (new PortAddress(terminal.Address).Open()) Assert.Contains("the port is busy", Refusal(terminal.Address));
        new PortAddress(terminal.Address).Open().Dispose();
    }

    [Fact]
    public void The_systems_refusal_is_explained() =>
        Assert.Contains("permission denied", SerialTransport.Explain("/dev/ttyUSB0", Posix.AccessDenied));

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_forbidden_port()
    {
        Assert.SkipWhen(
            OperatingSystem.IsWindows() || Environment.IsPrivilegedProcess,
            "No port is forbidden to root, or on Windows.");
        using var terminal = new PseudoTerminal();
        File.SetUnixFileMode(terminal.Address, UnixFileMode.None);
        Assert.Contains("dialout", Refusal(terminal.Address));
    }

    [Fact]
    public void A_file_that_is_no_port()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), NoTerminals);
        Assert.Contains("is not a serial port", Refusal(_folder.Write("notes.txt", "kept")));
        Assert.Equal("kept", File.ReadAllText(_folder["notes.txt"]));
    }

    [Theory]
    [InlineData("tcp://127.0.0.1", "tcp://HOST:PORT")]
    [InlineData("tcp://127.0.0.1:70000", "from 1 to 65535")]
    [InlineData("udp://127.0.0.1:5", "is no port")]
    [InlineData(" ", "is no port")]
    public void A_malformed_address(string address, string cause) => Assert.Contains(cause, Refusal(address));

    [Fact]
    public void A_tcp_port_where_nothing_listens()
    {
        using var reserved = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        reserved.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Assert.Contains("nothing listens there", Refusal($"tcp://{reserved.LocalEndPoint}"));
    }

    [Theory]
    [InlineData(9600)]
    [InlineData(57_600)]
    [InlineData(230_400)]
    public void A_wrong_baud_rate(int hostBaud)
    {
        _cable.ToHost = bytes => Resampled(bytes, (double)Packet.DefaultBaud / hostBaud);
        _cable.ToRobot = bytes => Resampled(bytes, (double)hostBaud / Packet.DefaultBaud);
        Assert.Contains("baud rate is probably wrong", Refusal());
    }

    [Theory]
    [InlineData(2, "Update biotrack")]
    [InlineData(0, "Update the robot's firmware")]
    public void A_wrong_protocol_version(byte version, string advice)
    {
        _cable.Ticks = false;
        _cable.ToHost = bytes => bytes[0] == Packet.FirstMark ? Packets.InVersion(version, bytes) : bytes;
        string message = Refusal();
        Assert.Contains($"speaks version {version} of the link protocol", message);
        Assert.Contains(advice, message);
    }

    [Fact]
    public void A_silent_line()
    {
        _cable.ToHost = _ => [];
        Assert.Contains("nothing answers", Refusal());
    }

    [Fact]
    public void A_broken_wire_to_the_robot()
    {
        _cable.ToRobot = _ => [];

        // The fake robot needs a few ticks to send anything, which a busy machine stretches.
        Assert.Contains("sends but does not hear", Refusal(answerLimitS: 3));
    }

    [Fact]
    public void A_line_that_echoes()
    {
        _cable.ToHost = _ => Wire.Encode(PacketKind.Hello, 2);
        Assert.Contains("returns what is sent", Refusal());
    }

    [Fact]
    public void The_debuggers_port_shows_only_text()
    {
        _cable.ToHost = _ => Packets.BootText;
        Assert.Contains("only text", Refusal());
    }

    [Fact]
    public void Dtr_and_rts_are_released_so_that_opening_the_port_holds_no_board_in_reset()
    {
        using SerialPort port = SerialTransport.Configure("COM9", Packet.DefaultBaud);
        Assert.Equal((false, false, Handshake.None), (port.DtrEnable, port.RtsEnable, port.Handshake));
    }

    [Fact]
    public void A_serial_device_that_goes_away_is_an_i_o_exception()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), NoTerminals);
        var terminal = new PseudoTerminal();
        using ITransport port = new PortAddress(terminal.Address).Open();
        terminal.Dispose();
        Assert.ThrowsAny<IOException>(() => port.Read(new byte[16]));
    }

    private static string Refusal(string address) =>
        Assert.Throws<LinkException>(new PortAddress(address).Open).Message;

    /// <summary>What a UART makes of bytes whose bits last 1 / <paramref name="sentBitsPerBit"/> of its own.</summary>
    private static byte[] Resampled(byte[] bytes, double sentBitsPerBit)
    {
        bool[] bits =
            [.. bytes.SelectMany(
                value => Enumerable.Range(0, 10).Select(bit => ((value << 1 | 0x200) >> bit & 1) != 0))];
        bool At(double time) => time >= bits.Length || bits[(int)time];
        var read = new List<byte>();
        for (int start = 0; start < bits.Length; start++)
        {
            if (bits[start]) continue;
            bool IsSet(int bit) => At(start + ((bit + 1.5) * sentBitsPerBit));
            read.Add((byte)Enumerable.Range(0, 8).Sum(bit => IsSet(bit) ? 1 << bit : 0));
            start += (int)(9.5 * sentBitsPerBit);
        }

        return [.. read];
    }

    private string Refusal(double answerLimitS = 0.6) =>
        Assert.Throws<LinkException>(() => _cable.Connect(answerLimitS)).Message;
}
