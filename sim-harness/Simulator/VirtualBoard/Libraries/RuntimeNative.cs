using BioTrack.VirtualBoard;

namespace nanoFramework.Runtime.Native;

internal static class GC
{
    /// <summary>What a collection is assumed to take. The one published figure is 1 ms.</summary>
    private const int CollectionUs = 2000;

    public static uint Run(bool compactHeap)
    {
        Board board = Board.Call();
        board.Spend(compactHeap ? 2 * CollectionUs : CollectionUs);
        return (uint)board.FreeHeapBytes;
    }
}

internal static class Power
{
    public static void RebootDevice()
    {
        Board.Call();
        throw new ChipResetException();
    }
}
