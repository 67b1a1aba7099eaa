namespace BioTrack.VirtualBoard.Libraries;

/// <summary>It cannot start a thread, so firmware that compiles here has only one.</summary>
internal static class BoardThread
{
    private const int TickUs = 10_000;

    /// <summary>Ends on a tick of the system's 10 ms clock.</summary>
    public static void Sleep(int millisecondsTimeout)
    {
        Board board = Board.Call();
        long ticks = ((millisecondsTimeout * 1000L) + TickUs - 1) / TickUs;
        board.Spend((ticks * TickUs) - (board.NowUs % TickUs));
    }
}
