namespace BioTrack.Simulator.World;

/// <summary>
/// One stream of random numbers (SplitMix64). Each part of the world has a stream of its own, so that what one part
/// draws never shifts another, and no change in the runtime's generator can alter a seed's meaning.
/// </summary>
internal sealed class SeededRandom
{
    private ulong _state;

    public SeededRandom(int seed, string stream)
    {
        _state = (uint)seed;
        foreach (char letter in stream) _state = Next() ^ letter;
    }

    /// <summary>A whole number from 0 up to but excluding <paramref name="count"/>.</summary>
    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    public float Between(float low, float high) => low + ((high - low) * (Next() >> 40) / (1 << 24));

    public bool Chance(float probability) => Between(0, 1) < probability;

    public float Angle() => Between(-MathF.PI, MathF.PI);

    /// <summary>A standard normal value, by the Box-Muller transform.</summary>
    public float Normal() => MathF.Sqrt(-2 * MathF.Log(1 - Between(0, 1))) * MathF.Cos(Angle());

    private ulong Next()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
