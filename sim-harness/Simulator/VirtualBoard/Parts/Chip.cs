using nanoFramework.Hardware.Esp32;

namespace BioTrack.VirtualBoard.Parts;

/// <summary>
/// The ESP32's pins. Levels and duties stay until they are changed or the power goes, whatever the code does.
/// </summary>
internal sealed class Chip
{
    private const int PinCount = 40, FirstInputOnly = 34, FirstOfFlash = 6, LastOfFlash = 11, PulseCounters = 8;

    private readonly HashSet<int> _reserved = [];

    public bool[] Levels { get; } = new bool[PinCount];

    /// <summary>From 0 to 1, on pins that carry PWM.</summary>
    public double[] Duties { get; } = new double[PinCount];

    public Dictionary<DeviceFunction, int> Functions { get; } = [];

    /// <summary>The runtime keeps one flag for all PWM channels.</summary>
    public bool PwmIsStarted { get; set; }

    public int FreePulseCounters { get; set; } = PulseCounters;

    public void Reserve(int pin, bool asOutput)
    {
        if (pin is < 0 or >= PinCount or (>= FirstOfFlash and <= LastOfFlash) || !_reserved.Add(pin))
            throw new InvalidOperationException($"GPIO {pin} is not free.");
        if (asOutput && pin >= FirstInputOnly) throw new ArgumentException($"GPIO {pin} is an input only.");
    }

    /// <summary>Whether a function is mapped to the pin that the wire is on.</summary>
    public bool Routes(DeviceFunction function, int pin) => Functions.GetValueOrDefault(function, -1) == pin;

    public void TakePulseCounter()
    {
        if (FreePulseCounters == 0) throw new NotSupportedException("No pulse counter is free.");
        FreePulseCounters--;
    }

    /// <summary>What a redeploy does. The runtime frees its pins, but not its pulse counters.</summary>
    public void RestartRuntime() => _reserved.Clear();

    /// <summary>A reset by software, which may leave the pins as they are.</summary>
    public void Reset()
    {
        RestartRuntime();
        FreePulseCounters = PulseCounters;
    }
}
