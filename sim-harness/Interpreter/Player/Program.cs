namespace BioTrack.Interpreter.Player;

internal static class Program
{
    public static void Main()
    {
    }
}
