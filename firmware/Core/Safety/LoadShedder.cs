namespace BioTrack.Core.Safety;

/// <summary>Copes with a slow processor: first leaves out work that can wait, and then drives more slowly.</summary>
internal sealed class LoadShedder
{
    /// <summary>A longer tick makes its command late.</summary>
    private const int OnTimeMs = 85;

    /// <summary>Up to this length of tick the robot keeps its usual speeds.</summary>
    private const float FullSpeedMs = 100;

    /// <summary>The speed factor falls toward this as ticks grow. Any slower, and no target would be caught.</summary>
    private const float LeastSpeedFactor = 0.4f;

    /// <summary>Whether work that can wait should.</summary>
    public bool Overloaded;

    /// <summary>The fraction of the usual speeds that suits the present length of a tick.</summary>
    public float SpeedFactor = 1;

    private int _usualMs;

    public void Reset() => _usualMs = 0;

    public void Note(int lastTickMs)
    {
        // It rises by half the gap and falls by a sixteenth, so ticks that shedding has shortened do not end it.
        int usualMs = _usualMs = lastTickMs > _usualMs
            ? (lastTickMs + _usualMs + 1) >> 1
            : _usualMs - ((_usualMs - lastTickMs + 15) >> 4);
        Overloaded = usualMs > OnTimeMs;
        SpeedFactor = usualMs > FullSpeedMs ? LeastSpeedFactor + ((1 - LeastSpeedFactor) * FullSpeedMs / usualMs) : 1;
    }
}
