using System;
using System.Device.Gpio;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace BioTrack.Esp32.Drive;

/// <summary>
/// A quadrature encoder on a hardware pulse counter, which counts three of the four edges in a cycle.
/// </summary>
internal sealed class Encoder
{
    // The longest filter. It also hides the 80 ns dips that an ADC reading causes on GPIO 36 and 39.
    private const ushort GlitchNanoseconds = 1023;

    /// <summary>A chip that has run longer before Main has had its interpreter restarted.</summary>
    private const ulong ColdBootUs = 3_000_000;

    /// <summary>The runtime resets the chip once this thread gives way.</summary>
    private const int ResetWaitMs = 1000;

    private readonly GpioPulseCounter _counter;
    private int _lastRaw, _count;

    public Encoder(int pinA, int pinB)
    {
        try
        {
            _counter = new GpioPulseCounter(pinA, pinB) { FilterPulses = GlitchNanoseconds };
        }
        catch (NotSupportedException) when (HighResTimer.GetCurrent() > ColdBootUs)
        {
            // A redeploy restarts only the interpreter, which never gives its counters back, so the chip's eight run
            // out. Only a reset frees them. After a cold boot the cause is another, and a reset would go on for ever.
            Power.RebootDevice();
            Thread.Sleep(ResetWaitMs);
            throw;
        }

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
