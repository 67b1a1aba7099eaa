using System.Device.Gpio;
using System.Device.Pwm;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32.Drive;

/// <summary>One channel of the TB6612FNG.</summary>
internal sealed class Motor
{
    private const int InaudibleHz = 20_000;

    private readonly PwmChannel _pwm;
    private readonly OutputPin _in1, _in2;
    private int _permille;

    public Motor(GpioController gpio, DeviceFunction channel, int pwmPin, int in1Pin, int in2Pin)
    {
        _in1 = new OutputPin(gpio, in1Pin);
        _in2 = new OutputPin(gpio, in2Pin);
        Configuration.SetPinFunction(pwmPin, channel);

        // The library's default duty is a half. Never call Stop: it makes every channel ignore its duty.
        _pwm = PwmChannel.CreateFromPin(pwmPin, InaudibleHz, 0);
        _pwm.Start();
    }

    /// <summary>From -1000 to 1000. Zero brakes.</summary>
    public void Drive(int permille)
    {
        if (permille == _permille) return;
        if (permille != 0)
        {
            // The old duty must not act in the new direction, even for a moment.
            if (permille * _permille < 0) _pwm.DutyCycle = 0;
            _in1.Set(permille > 0);
            _in2.Set(permille < 0);
        }

        _pwm.DutyCycle = (permille < 0 ? -permille : permille) / 1000.0;
        _permille = permille;
    }
}
