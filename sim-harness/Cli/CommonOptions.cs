using System.CommandLine;

namespace BioTrack.Cli;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object and nothing else." };

    public static Option<bool> Force() => new("--force") { Description = "Replace a log that is there already." };

    public static Option<string> Out(string description) =>
        new("--out") { Description = description, HelpName = "FILE" };

    public static Option<int> Seed() => new("--seed")
    {
        Description = "Decides everything random; the same seed gives the same result.",
        DefaultValueFactory = _ => 1,
    };
}
