using BioTrack.Esp32;

namespace BioTrack.VirtualBoard.Parts;

/// <summary>The 74HC123 before STBY: input A on ground, B on the heartbeat and reset on the enable pin.</summary>
internal sealed class OneShot
{
    /// <summary>The ends of the tolerances, as hardware/README.md works them out.</summary>
    public const int ShortestMs = 182, LongestMs = 251;

    private bool _wasTriggering;
    private long _endsUs;

    public int PulseMs { get; set; } = LongestMs;

    public bool IsHigh(long nowUs) => nowUs < _endsUs;

    /// <summary>Call whenever a pin changes. A rise of either input starts the pulse while the other is high.</summary>
    public void Sense(Chip chip, long nowUs)
    {
        bool enabled = chip.Levels[Pins.MotorEnable], triggering = enabled && chip.Levels[Pins.Heartbeat];
        if (triggering && !_wasTriggering) _endsUs = nowUs + (PulseMs * 1000L);
        if (!enabled) _endsUs = long.MinValue;
        _wasTriggering = triggering;
    }
}
