using System.Device.Gpio;

namespace BioTrack.Esp32.Drive;

/// <summary>
/// The motor driver's STBY line. PWM outlives a crash, a breakpoint and a redeploy on this runtime, so a one-shot
/// holds STBY high only while the enable pin is high and the last beat is under about 215 ms old.
/// </summary>
internal sealed class MotorGate(GpioController gpio)
{
    private readonly OutputPin _enable = new(gpio, Pins.MotorEnable), _heartbeat = new(gpio, Pins.Heartbeat);

    /// <summary>Only the control loop may call this: a timer or a thread would keep a hung robot driving.</summary>
    public void HoldOpen()
    {
        _enable.Set(true);
        _heartbeat.Set(true);
        _heartbeat.Set(false);
    }

    public void Close() => _enable.Set(false);
}
