using System.Text.RegularExpressions;

namespace BioTrack.Sim.Tests.Cli.Sim;

/// <summary>Runs the commands of the manual's pages as they are printed, but small and in a scratch folder.</summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly string[] Small = ["--set", "time_limit_s=3"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("experiments.md", "look/report.html", "widths/sweep.png", "widths/trials.csv", "dea/learning.png")]
    [InlineData("teams.md", "map.png", "three/report.html", "team.advisors")]
    public void Every_command_that_needs_no_robot_runs_and_writes_what_the_page_says(string page, params string[] files)
    {
        string text = File.ReadAllText(Path.Join(SharedData.Checkout, "docs", page)).Replace("\\\n", "");
        foreach (Match line in CommandLine().Matches(text).Where(line => !line.Value.Contains("--port")))
        {
            string[] words = line.Groups["words"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string[] adapted = [.. words.Select((word, at) => Adapted(word, at > 0 ? words[at - 1] : ""))];

            CommandRun run = CommandRun.Of(words[0] is "sim" or "bench" ? [.. adapted, .. Small] : adapted);

            Assert.True(run.ExitCode == 0, $"{line.Value}: {run.Error}");
            if (line.Groups["output"].Success) _folder.Write(line.Groups["output"].Value, run.Output);
        }

        Assert.All(files, file => Assert.True(File.Exists(_folder[file]), file));
    }

    [GeneratedRegex(@"^biotrack (?<words>[^>\n]+)(> (?<output>\S+))?$", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\w+\.(toml|advisors)")]
    private static partial Regex FileName();

    private string Adapted(string word, string option) => option switch
    {
        "--trials" => "2",
        "--out" => _folder[word],
        _ => FileName().Replace(word, name => _folder[name.Value]),
    };
}
