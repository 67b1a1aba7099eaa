namespace BioTrack.Interpreter.Player;

/// <summary>
/// The layout of the bytes that carry one tick's inputs: these 32-bit numbers, then the frame if there is one.
/// Cues are written and played by the same build, and never stored.
/// </summary>
internal static class Cue
{
    public const int TimeMsAt = 0, FrameAgeMsAt = 4, LeftCountAt = 8, RightCountAt = 12, BatteryAt = 16, LastTickMsAt = 20;
    public const int HasFrameAt = 24, OrdersAt = 28, FrameAt = 32;
}
