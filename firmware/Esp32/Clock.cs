using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32;

/// <summary>
/// Time since boot. The runtime's usual clocks step by 10 ms. Both of these wrap: only differences count.
/// </summary>
internal static class Clock
{
    public static int Microseconds() => (int)HighResTimer.GetCurrent();

    public static int Milliseconds() => (int)(HighResTimer.GetCurrent() / 1000);
}
