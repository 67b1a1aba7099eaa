using System.Text.Json;
using BioTrack.Files;
using BioTrack.Profiler;
using BioTrack.Profiler.NanoClr;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Profiler;

public sealed class SelfTestTests
{
    private static readonly ModeCoverageRun BriefRun =
        new([ScenarioFile.Load("open") with { TimeLimitS = 1 }], FirstSeed: 2, Seeds: 1);

    [Fact]
    public void The_real_interpreter_agrees_with_the_desktop()
    {
        _ = InstalledTools();
        JsonElement result = CommandRun.Of("selftest", "--nanoclr", "--trials", "2", "--json").Json;
        Assert.Equal(0, result.GetProperty("mismatches").GetInt32());
        Assert.InRange(result.GetProperty("ticks").GetInt32(), 1000, int.MaxValue);
        Assert.Empty(result.GetProperty("modes_missed").EnumerateArray());
    }

    [Fact]
    public void A_difference_is_found_and_named()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        Toolchain tools = InstalledTools();

        // The fifth tick's clock comes out a millisecond late.
        var skewed = new NanoTool(
            ["/bin/sh", "-c", "\"$@\" | sed 's/^tick 500 /tick 501 /'", "sh", .. tools.Interpreter.Command]);
        SelfTest test = Run(tools with { Interpreter = skewed });
        Assert.Equal(1, test.Mismatches);
        Assert.Equal(new Mismatch("open", 2, 4, "time_ms", "500", "501"), test.FirstMismatch);
    }

    [Fact]
    public void An_interpreter_that_plays_nothing_is_a_failure_and_not_a_match()
    {
        Toolchain tools = InstalledTools() with { Interpreter = new NanoTool("dotnet", "--version") };
        Assert.Contains("played 0 of", Assert.Throws<InputException>(() => Run(tools)).Message);
    }

    [Fact]
    public void A_processor_that_writes_nothing_is_named()
    {
        var idle = new NanoTool("dotnet", "--version");
        Assert.Contains("did not compile BioTrack.Core",
            Assert.Throws<InputException>(() => Run(new Toolchain(idle, idle))).Message);
    }

    [Fact]
    public void A_chase_too_long_to_hold_is_refused_at_once()
    {
        using var folder = new TempFolder();
        string scenario = folder.Write("long.toml", "version = 1\ntime_limit_s = 600\n");
        CommandRun.Of("selftest", "--nanoclr", "--scenario", scenario).AssertRefused("long.toml", "time_limit_s");
    }

    [Fact]
    public void Each_missing_tool_is_named_with_its_setting()
    {
        string message = Assert.Throws<InputException>(() => Toolchain.Find(_ => null)).Message;
        Assert.Contains("BIOTRACK_NANOCLR", message);
        Assert.Contains("BIOTRACK_MDP", message);
    }

    [Fact]
    public void A_setting_wins_over_path_and_must_name_a_file()
    {
        using var folder = new TempFolder();
        string onPath = folder.Write("nanoclr", ""), named = folder.Write("my processor.dll", "");
        folder.Write("nanoFramework.Tools.MetadataProcessor", "");
        Dictionary<string, string> environment = new() { ["PATH"] = folder.Root, ["BIOTRACK_MDP"] = $"\"{named}\"" };

        Toolchain tools = Toolchain.Find(environment.GetValueOrDefault);
        Assert.Equal([onPath], tools.Interpreter.Command);
        Assert.Equal(["dotnet", named], tools.Processor.Command);

        environment["BIOTRACK_NANOCLR"] = folder["absent"];
        Assert.Contains(folder["absent"],
            Assert.Throws<InputException>(() => Toolchain.Find(environment.GetValueOrDefault)).Message);
    }

    private static SelfTest Run(Toolchain tools)
    {
        using var interpreter = new RealInterpreter(tools, TestContext.Current.CancellationToken);
        return SelfTest.Run(BriefRun.Ticks(), interpreter);
    }

    private static Toolchain InstalledTools()
    {
        try
        {
            return Toolchain.Find(Environment.GetEnvironmentVariable);
        }
        catch (InputException missing)
        {
            Assert.Skip(missing.Message);
            throw;
        }
    }
}
