using BioTrack.Core.Link;

namespace BioTrack.HostLink.Transports;

/// <summary>Where a robot is: a serial device, or tcp://HOST:PORT.</summary>
internal sealed record PortAddress(string Name, int Baud = Packet.DefaultBaud)
{
    private const string TcpScheme = "tcp://";

    public bool IsTcp => Name.StartsWith(TcpScheme, StringComparison.OrdinalIgnoreCase);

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
}
