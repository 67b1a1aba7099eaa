using System.CommandLine;

namespace BioTrack.Cli;

internal static class Help
{
    /// <summary>A command whose help ends with an example. The example starts after the word "biotrack".</summary>
    public static Command Command(string name, string summary, string example) =>
        new(name, $"{summary}\nExample: biotrack {example}");
}
