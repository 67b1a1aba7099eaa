namespace BioTrack.HostLink.Serving;

/// <summary>A port with a bad line in both directions.</summary>
internal sealed class DamagedPort(IServedPort port, Damage damage) : IServedPort
{
    private readonly Queue<byte> _arrived = new();

    public string Address => port.Address;

    public int ReceiveRingBytes => port.ReceiveRingBytes;

    public int Read(byte[] buffer, int offset, int most)
    {
        if (_arrived.Count == 0)
            foreach (byte value in damage.To(buffer.AsSpan(offset, port.Read(buffer, offset, most))))
                _arrived.Enqueue(value);
        int count = Math.Min(most, _arrived.Count);
        for (int index = 0; index < count; index++) buffer[offset + index] = _arrived.Dequeue();
        return count;
    }

    public int Write(byte[] bytes, int count)
    {
        byte[] damaged = damage.To(bytes.AsSpan(0, count));
        port.Write(damaged, damaged.Length);
        return count;
    }

    public void Wait(int milliseconds)
    {
        if (_arrived.Count == 0) port.Wait(milliseconds);
    }

    public void Dispose() => port.Dispose();
}
