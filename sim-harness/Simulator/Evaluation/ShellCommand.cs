namespace BioTrack.Simulator.Evaluation;

internal static class ShellCommand
{
    /// <summary>A command line that a POSIX shell reads back as these arguments.</summary>
    public static string Of(IEnumerable<string> arguments) =>
        string.Join(' ', arguments.Prepend("biotrack").Select(Quoted));

    private static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || "-_=./\\:,".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
