using BioTrack.VirtualBoard;
using nanoFramework.Hardware.Esp32;

namespace System.Device.Pwm;

internal sealed class PwmChannel(int pin, double duty)
{
    private const double Steps = 10_000;

    /// <summary>It reaches the pin only while the runtime's one flag for all channels is set.</summary>
    public double DutyCycle
    {
        get => duty;
        set
        {
            Board board = Board.Call();
            if (value is < 0 or > 1) throw new ArgumentException("A duty is from 0 to 1.");
            duty = Math.Floor(value * Steps) / Steps;
            if (board.Chip.PwmIsStarted) board.Chip.Duties[pin] = duty;
        }
    }

    /// <summary>A pin that is not mapped to PWM gives null, though the library's signature does not say so.</summary>
    public static PwmChannel CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5)
    {
        Board board = Board.Call();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(frequency);
        if (!board.Chip.Routes(DeviceFunction.PWM1, pin) && !board.Chip.Routes(DeviceFunction.PWM2, pin)) return null!;
        return new PwmChannel(pin, 0) { DutyCycle = dutyCyclePercentage };
    }

    public void Start()
    {
        Board.Call().Chip.PwmIsStarted = true;
        DutyCycle = duty;
    }
}
