namespace BioTrack.Profiler.Player;

/// <summary>
/// The layout of the bytes that carry one tick's inputs: these 32-bit numbers, the frame if there is one, and what came
/// over the link. Inputs are written and played by the same build, and never stored.
/// </summary>
internal static class TickInput
{
    public const int TimeMsAt = 0, FrameAgeMsAt = 4, LeftCountAt = 8, RightCountAt = 12;
    public const int BatteryAt = 16, LastTickMsAt = 20;
    public const int HasFrameAt = 24, FrameAt = 28;

    /// <summary>The method that returns a carrier's data.</summary>
    public const string CarrierMethod = "Read";

    /// <summary>Tells a tick's line from whatever else the interpreter prints.</summary>
    public const string OutputPrefix = "tick ";

    /// <summary>The name of both a carrier's assembly and its class. All have the same length.</summary>
    public static string CarrierName(int number) => (number < 10 ? "Data0" : "Data") + number;
}
