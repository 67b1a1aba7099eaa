using System.Device.Gpio;

namespace BioTrack.Esp32;

/// <summary>An output that starts low and is written only on a change.</summary>
internal sealed class OutputPin(GpioController gpio, int number)
{
    private readonly GpioPin _pin = gpio.OpenPin(number, PinMode.Output);
    private bool _isHigh;

    public void Set(bool high)
    {
        if (high == _isHigh) return;

        // Toggle is one native call. Write takes a lock and a struct, and some 300 µs.
        _pin.Toggle();
        _isHigh = high;
    }
}
