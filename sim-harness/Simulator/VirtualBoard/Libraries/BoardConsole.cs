namespace BioTrack.VirtualBoard.Libraries;

internal static class BoardConsole
{
    public static void WriteLine(string value) => Board.Call().DebugOutput.Add(value);
}
