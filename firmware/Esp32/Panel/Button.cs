using System.Device.Gpio;

namespace BioTrack.Esp32.Panel;

/// <summary>A push button to ground, polled.</summary>
internal sealed class Button(GpioController gpio)
{
    private const int BounceMs = 50;

    /// <summary>Each reading makes garbage, and no finger is this quick.</summary>
    private const int PollMs = 40;

    private readonly GpioPin _pin = gpio.OpenPin(Pins.Button, PinMode.InputPullUp);

    // A button that is held or shorted at boot must be let go first, or a brown-out would start a chase.
    private bool _isSpent = true;
    private bool _wasDown = true;
    private int _releasedMs, _polledMs;

    /// <summary>True once for each press.</summary>
    public bool WasPressed(int nowMs)
    {
        if (nowMs - _polledMs is >= 0 and < PollMs) return false;
        _polledMs = nowMs;
        bool down = !(bool)_pin.Read();
        if (_wasDown) _releasedMs = nowMs;
        _wasDown = down;
        if (!down && nowMs - _releasedMs >= BounceMs) _isSpent = false;
        if (!down || _isSpent) return false;
        _isSpent = true;
        return true;
    }
}
