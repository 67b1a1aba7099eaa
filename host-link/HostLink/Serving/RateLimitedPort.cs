using BioTrack.Core.Link.Protocol;

namespace BioTrack.HostLink.Serving;

/// <summary>
/// A pseudo-terminal that behaves as a serial adapter and its cable do. Bytes take their time, and arrive intact only
/// while both ends are set to the same baud rate.
/// </summary>
/// <param name="maxBaud">The fastest rate that the cable carries.</param>
internal sealed class RateLimitedPort(PseudoTerminal terminal, int maxBaud) : IServedPort
{
    /// <summary>What the adapter holds unsent. A host that writes more has to wait.</summary>
    private const int AdapterBytes = 4096;

    private readonly PacedBytes _toRobot = new(maxBaud), _toHost = new(maxBaud);
    private readonly byte[] _buffer = new byte[AdapterBytes];

    /// <summary>The rate of the robot's UART. Keep it up to date.</summary>
    public int RobotBaud { get; set; } = Packet.DefaultBaud;

    public string Address => terminal.Address;

    public int ReceiveRingBytes => terminal.ReceiveRingBytes;

    public int Read(byte[] buffer, int offset, int most)
    {
        Pump();
        return _toRobot.Receive(buffer.AsSpan(offset, most), RobotBaud);
    }

    public int Write(byte[] bytes, int count)
    {
        _toHost.Send(bytes.AsSpan(0, count), RobotBaud);
        return count;
    }

    public void Wait(int milliseconds)
    {
        if (_toRobot.Count + _toHost.Count > 0) Thread.Sleep(Math.Min(milliseconds, 1));
        else terminal.Wait(milliseconds);
        Pump();
    }

    public void Dispose() => terminal.Dispose();

    private void Pump()
    {
        int hostBaud = terminal.Baud ?? Packet.DefaultBaud;
        _toRobot.Send(_buffer.AsSpan(0, terminal.Read(_buffer, 0, AdapterBytes - _toRobot.Count)), hostBaud);
        if (_toHost.Receive(_buffer, hostBaud) is > 0 and int count) terminal.Write(_buffer, count);
    }
}
