using System.Device.Gpio;
using BioTrack.Core.Common;
using BioTrack.Core.Safety;

namespace BioTrack.Esp32.Panel;

/// <summary>
/// Steady while the motors may run. Otherwise the number of flashes in each group says why they may not.
/// </summary>
internal sealed class StatusLed(GpioController gpio)
{
    private const int Ready = 1, NoCamera = 2, LowBattery = 3, Stall = 4, Fault = 5;

    // A flash is one step of 256 ms lit and one dark, and a group takes 16 steps.
    private const int StepShift = 8, StepMask = 15;

    private readonly OutputPin _pin = new(gpio, Pins.Led);

    public void Show(Supervisor supervisor, bool hasCamera, int nowMs)
    {
        StopReason reason = supervisor.Reason;
        int flashes = reason switch
        {
            StopReason.Fault => Fault,
            StopReason.Stall => Stall,
            StopReason.LowBattery => LowBattery,
            _ => hasCamera ? Ready : NoCamera,
        };
        int step = (nowMs >> StepShift) & StepMask;
        _pin.Set(reason == StopReason.None || ((step & 1) == 0 && step < 2 * flashes));
    }
}
