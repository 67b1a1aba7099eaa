namespace BioTrack.HostLink.Serving;

/// <summary>What a bad line does to bytes: it drops them, flips a bit in them, and adds others.</summary>
/// <param name="rate">The chance of each of the three, for each byte.</param>
internal sealed class Damage(double rate, int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>How many faults it has made.</summary>
    public int Faults { get; private set; }

    public byte[] To(ReadOnlySpan<byte> bytes)
    {
        var damaged = new List<byte>(bytes.Length);
        foreach (byte value in bytes)
        {
            double draw = _random.NextDouble() / rate;
            if (draw < 3) Faults++;
            if (draw < 1) continue;
            damaged.Add(draw < 2 ? (byte)(value ^ (1 << _random.Next(8))) : value);
            if (draw is >= 2 and < 3) damaged.Add((byte)_random.Next(256));
        }

        return [.. damaged];
    }
}
