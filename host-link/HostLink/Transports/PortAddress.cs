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
    public bool IsPseudoTerminal() =>
        !IsTcp && !OperatingSystem.IsWindows() && Path.Exists(Name) && PseudoTerminalPath().IsMatch(Device().FullName);

    /// <summary>The same text for every way of naming one port, and another for each new pseudo-terminal.</summary>
    public string CanonicalName()
    {
        if (IsTcp) return Name.ToLowerInvariant().Replace("//localhost:", "//127.0.0.1:").TrimEnd('/');
        if (OperatingSystem.IsWindows()) return Name.Replace(@"\\.\", "").ToUpperInvariant();
        if (!Path.Exists(Name)) return Name;
        FileSystemInfo device = Device();

        // macOS has two devices for each port.
        return IsPseudoTerminal()
            ? $"{device.FullName} {device.CreationTimeUtc.Ticks}"
            : device.FullName.Replace("/dev/tty.", "/dev/cu.");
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

    private FileSystemInfo Device()
    {
        var named = new FileInfo(Name);
        return named.ResolveLinkTarget(returnFinalTarget: true) ?? named;
    }

    [GeneratedRegex(@"^/dev/(pts/|ttys)\d+$")]
    private static partial Regex PseudoTerminalPath();
}
