using System.Text.Json;
using BioTrack.Cli;

namespace BioTrack.Sim.Tests;

/// <summary>One run of the biotrack command, in process.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonDocument.Parse(Output).RootElement;
        }
    }

    public static CommandRun Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode = App.RunAsync(args, output, error).GetAwaiter().GetResult();
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }

    public void AssertRefused(params string[] named)
    {
        Assert.NotEqual(0, ExitCode);
        Assert.All(named, word => Assert.Contains(word, Error));
    }
}
