using System.Net;
using System.Net.Sockets;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Serving;

/// <summary>
/// A TCP port on this computer. Like a serial bridge it serves one host, and turns others away meanwhile.
/// </summary>
internal sealed class LoopbackPort : IServedPort
{
    private readonly Socket _listener;
    private Socket? _host;

    /// <param name="address">HOST:PORT. Port 0 picks a free one.</param>
    public LoopbackPort(string address)
    {
        IPEndPoint place = Parse(address);
        _listener = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            _listener.Bind(place);
            _listener.Listen();
        }
        catch (SocketException e)
        {
            _listener.Dispose();
            throw new LinkException(
                e.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"--listen {address}: the port is busy. Name another, or port 0 for any free one."
                    : $"--listen {address}: cannot listen: {e.Message}",
                e);
        }

        Address = $"tcp://{_listener.LocalEndPoint}";
    }

    public string Address { get; }

    public int ReceiveRingBytes => 20_000;

    public int Read(byte[] buffer, int offset, int most)
    {
        int count = 0;
        if (_host is not null && most > 0)
        {
            count = _host.Receive(buffer, offset, most, SocketFlags.None, out SocketError error);
            if (count == 0 && error != SocketError.WouldBlock) HangUp();
        }

        // Only after the read, so that a host which has just gone does not keep out the next.
        if (count == 0 && _listener.Poll(0, SelectMode.SelectRead)) Accept();
        return count;
    }

    public int Write(byte[] bytes, int count)
    {
        _host?.Send(bytes, 0, count, SocketFlags.None, out _);
        return count;
    }

    public void Wait(int milliseconds) => Socket.Select(
        _host is null
            ? (List<Socket>)[_listener]
            : [_listener, _host], null, null, TimeSpan.FromMilliseconds(milliseconds));

    public void Dispose()
    {
        HangUp();
        _listener.Dispose();
    }

    private static IPEndPoint Parse(string address)
    {
        string text = address.Replace("tcp://", "", StringComparison.OrdinalIgnoreCase)
            .Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        if (!IPEndPoint.TryParse(text, out IPEndPoint? place)
            || !text.EndsWith($":{place.Port}", StringComparison.Ordinal))
            throw new LinkException($"--listen {address}: write it as 127.0.0.1:PORT, with a port from 0 to 65535.");
        return IPAddress.IsLoopback(place.Address)
            ? place
            : throw new LinkException(
                $"--listen {address}: the link has no password, so it is served on 127.0.0.1 or [::1] only.");
    }

    private void Accept()
    {
        Socket caller = _listener.Accept();
        if (_host is not null)
        {
            caller.Dispose();
            return;
        }

        (caller.NoDelay, caller.Blocking) = (true, false);
        _host = caller;
    }

    private void HangUp()
    {
        _host?.Dispose();
        _host = null;
    }
}
