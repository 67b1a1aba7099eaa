namespace BioTrack.Core.Safety;

/// <summary>Copes with a slow processor: first leaves out work that can wait, and then drives more slowly.</summary>
internal sealed class LoadShedder
{
    /// <summary>A longer tick makes its command late.</summary>
    private const int OnTimeMs = 85;

    private const float SlowestPace = 0.4f;

    public bool Hurried;

    /// <summary>The share of the usual speeds that suits the present length of a tick.</summary>
    public float Pace = 1;

    private int _usualMs;

    public void Reset() => _usualMs = 0;

    public void Note(int lastTickMs)
    {
        // It rises at once and falls slowly, so that the ticks which shedding has shortened do not end the shedding.
        int usualMs = _usualMs = lastTickMs > _usualMs
            ? (lastTickMs + _usualMs + 1) >> 1
            : _usualMs - ((_usualMs - lastTickMs + 15) >> 4);
        Hurried = usualMs > OnTimeMs;
        float pace = usualMs > Robot.TickMs ? 0.4f + (0.6f * Robot.TickMs / usualMs) : 1;
        Pace = pace > SlowestPace ? pace : SlowestPace;
    }
}
