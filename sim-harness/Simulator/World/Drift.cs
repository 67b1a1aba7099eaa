namespace BioTrack.Simulator.World;

/// <summary>A value that wanders smoothly between -1 and 1, reaching a new random level once a period.</summary>
internal sealed class Drift(SeededRandom random, int periodMs)
{
    private float _from = random.Between(-1, 1), _to = random.Between(-1, 1);
    private long _startMs;

    /// <summary>The value at a time no earlier than the last one asked for.</summary>
    public float At(long timeMs)
    {
        for (; timeMs - _startMs >= periodMs; _startMs += periodMs) (_from, _to) = (_to, random.Between(-1, 1));
        float fraction = (float)(timeMs - _startMs) / periodMs;
        return _from + ((_to - _from) * fraction * fraction * (3 - (2 * fraction)));
    }
}
