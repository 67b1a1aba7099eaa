using System.Text.RegularExpressions;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Transports;

/// <summary>Where a robot is: a serial device, or tcp://HOST:PORT.</summary>
internal sealed partial record PortAddress(string Name, int Baud = Packet.DefaultBaud)
{
    private const string TcpScheme = "tcp://";

    public bool IsTcp => Name.StartsWith(TcpScheme, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Whether this is a pseudo-terminal of Linux or macOS, or a link to one. The system gives its name to the next
    /// program that asks for one, so once it has closed, the name no longer means the same robot.
    /// </summary>
    public bool IsPseudoTerminal()
    {
        if (IsTcp || OperatingSystem.IsWindows() || !Path.Exists(Name)) return false;
        var device = new FileInfo(Name);
        return PseudoTerminalPath().IsMatch((device.ResolveLinkTarget(returnFinalTarget: true) ?? device).FullName);
    }

    /// <exception cref="LinkException">The port is missing, busy or forbidden.</exception>
    public ITransport Open()
    {
        if (!IsTcp && Name.Contains("://", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(Name))
            throw new LinkException($"'{Name}' is no port. Name a serial device, or tcp://HOST:PORT.");
        if (!IsTcp) return SerialTransport.Open(Name, Baud);
        if (!Uri.TryCreate(Name, UriKind.Absolute, out Uri? uri) || uri.Port < 1 || uri.PathAndQuery != "/")
            throw new LinkException($"{Name}: write a TCP address as tcp://HOST:PORT, with a port from 1 to 65535.");
        return TcpTransport.Connect(Name, uri.IdnHost, uri.Port);
    }

    public override string ToString() => Name;

    [GeneratedRegex(@"^/dev/(pts/|ttys)\d+$")]
    private static partial Regex PseudoTerminalPath();
}
