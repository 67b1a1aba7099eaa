using System.Device.Gpio;
using BioTrack.Esp32.Drive;

namespace BioTrack.Esp32;

internal static class Program
{
    public static void Main()
    {
        // First of all, since the program before may have left the motors running. An output opens low.
        var gpio = new GpioController();
        var gate = new MotorGate(gpio);
        try
        {
            new ControlLoop(gpio, gate).Run();
        }
        finally
        {
            gate.Close();
        }
    }
}
