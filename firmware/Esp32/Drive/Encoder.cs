using System.Device.Gpio;

namespace BioTrack.Esp32.Drive;

/// <summary>
/// A quadrature encoder on a hardware pulse counter, which counts three of the four edges in a cycle.
/// </summary>
internal sealed class Encoder
{
    // The longest filter. It also hides the 80 ns dips that an ADC reading causes on GPIO 36 and 39.
    private const ushort GlitchNanoseconds = 1023;

    private readonly GpioPulseCounter _counter;
    private int _lastRaw, _count;

    public Encoder(int pinA, int pinB)
    {
        _counter = new GpioPulseCounter(pinA, pinB) { FilterPulses = GlitchNanoseconds };
        _counter.Start();
    }

    /// <summary>
    /// Counts since boot. Changing <paramref name="reversed"/> turns the counts to come, with no jump.
    /// </summary>
    public int Read(bool reversed)
    {
        int raw = (int)_counter.Read().Count;
        _count += reversed ? _lastRaw - raw : raw - _lastRaw;
        _lastRaw = raw;
        return _count;
    }
}
