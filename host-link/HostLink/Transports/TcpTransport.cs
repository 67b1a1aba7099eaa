using System.Net.Sockets;

namespace BioTrack.HostLink.Transports;

/// <summary>A serial bridge, or a virtual robot.</summary>
internal sealed class TcpTransport : ITransport
{
    private const int WriteLimitMs = 2000;
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(5), ReadWait = TimeSpan.FromMilliseconds(100);

    private readonly Socket _socket;

    public TcpTransport(Socket socket)
    {
        // Requests are small and each waits for its answer, so gathering them would only add delay.
        socket.NoDelay = true;
        socket.SendTimeout = WriteLimitMs;
        _socket = socket;
    }

    public static TcpTransport Connect(string name, string host, int port)
    {
        // A blocking connect keeps the socket in blocking mode, which spares each read two changes of thread.
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            using (new Timer(_ => socket.Dispose(), null, ConnectLimit, Timeout.InfiniteTimeSpan))
                socket.Connect(host, port);
            return new TcpTransport(socket);
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            socket.Dispose();
            string cause = (e as SocketException)?.SocketErrorCode switch
            {
                SocketError.ConnectionRefused =>
                    "connection refused: nothing listens there. Start the bridge or virtual-robot.",
                SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData => "no such host.",
                null or SocketError.OperationAborted or SocketError.Interrupted => "the connection timed out.",
                _ => $"cannot connect: {e.Message}",
            };
            throw new LinkException($"{name}: {cause}", e);
        }
    }

    public int Read(byte[] buffer)
    {
        try
        {
            if (!_socket.Poll(ReadWait, SelectMode.SelectRead)) return 0;
            int count = _socket.Receive(buffer);
            return count > 0 ? count : throw new IOException("the other end closed the connection");
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Write(byte[] bytes, int count)
    {
        try
        {
            _socket.Send(bytes.AsSpan(0, count));
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Dispose() => _socket.Dispose();
}
