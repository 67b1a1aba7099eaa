namespace BioTrack.VirtualBoard.Parts;

/// <summary>A receive ring that overflows in silence, and a transmit FIFO that empties at the baud rate.</summary>
internal sealed class Uart
{
    private const int FifoBytes = 128, BitsPerByte = 10;

    private double _fifoEmptyUs;

    public int Baud { get; set; }
    public Queue<byte> Ring { get; } = [];
    public int RingBytes { get; private set; }
    public Action<byte[]>? Sent { get; set; }
    public int DroppedBytes { get; private set; }

    /// <summary>For how long in all a write has kept the firmware waiting.</summary>
    public long BlockedUs { get; private set; }

    public void Open(int baud, int ringBytes)
    {
        (Baud, RingBytes) = (baud, ringBytes);
        Ring.Clear();
    }

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            if (Ring.Count < RingBytes) Ring.Enqueue(value);
            else DroppedBytes++;
        }
    }

    /// <summary>Returns how long it takes for the last byte to fit into the FIFO.</summary>
    public long Send(byte[] bytes, long nowUs)
    {
        double byteUs = BitsPerByte * 1e6 / Baud;
        _fifoEmptyUs = Math.Max(_fifoEmptyUs, nowUs) + (bytes.Length * byteUs);
        long waitUs = (long)Math.Max(0, _fifoEmptyUs - nowUs - (FifoBytes * byteUs));
        BlockedUs += waitUs;
        Sent?.Invoke(bytes);
        return waitUs;
    }
}
