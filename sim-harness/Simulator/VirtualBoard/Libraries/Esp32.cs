using System.Runtime.CompilerServices;
using BioTrack.Core.Telemetry;
using BioTrack.VirtualBoard;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction { SPI1_MOSI, SPI1_MISO, SPI1_CLOCK, COM2_TX, COM2_RX, PWM1, PWM2 }

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Board.Call().Chip.Functions[value] = pin;
}

internal static class HighResTimer
{
    /// <param name="caller">The compiler fills it in. That is how the board learns that a stage has ended.</param>
    public static ulong GetCurrent([CallerMemberName] string caller = "")
    {
        if (caller == nameof(IStageObserver.Finished)) Board.Current.FinishStage();
        else Board.Call();
        return (ulong)(Board.Current.NowUs - Board.Current.ResetUs);
    }
}
