using System.Diagnostics;

namespace BioTrack.HostLink.Serving;

/// <summary>One direction of a serial cable: bytes come out as late as their baud rate makes them.</summary>
/// <param name="maxBaud">The fastest rate that the cable carries.</param>
internal sealed class PacedBytes(int maxBaud)
{
    /// <summary>With the start bit and the stop bit.</summary>
    private const double BitsPerByte = 10;

    private readonly Queue<(byte Value, int Baud, double ArrivesS)> _inFlight = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _idleFromS;

    public int Count => _inFlight.Count;

    public void Send(ReadOnlySpan<byte> bytes, int baud)
    {
        _idleFromS = Math.Max(_idleFromS, _clock.Elapsed.TotalSeconds);
        foreach (byte value in bytes) _inFlight.Enqueue((value, baud, _idleFromS += BitsPerByte / baud));
    }

    /// <summary>Takes what has arrived, and returns how much. Bytes sent at another rate come out wrong.</summary>
    public int Receive(Span<byte> buffer, int baud)
    {
        double nowS = _clock.Elapsed.TotalSeconds;
        int count = 0;
        while (count < buffer.Length && _inFlight.TryPeek(out var next) && next.ArrivesS <= nowS)
        {
            _inFlight.Dequeue();
            buffer[count++] = next.Baud == baud && baud <= maxBaud ? next.Value : (byte)(next.Value << 1);
        }

        return count;
    }
}
