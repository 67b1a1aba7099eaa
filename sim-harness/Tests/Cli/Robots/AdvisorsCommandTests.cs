using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.HostLink.Advisors;
using BioTrack.Media;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class AdvisorsCommandTests : IDisposable
{
    /// <summary>What the first release's `advisors export` wrote for a virtual robot after twelve chases.</summary>
    private const string Format1 =
        "QlRBRAECoA8MAAMAGUYB6ANKRgLoAzIAA+gDdgcJAAkAQjQCoAU0PwKgBUJjAqAF"
        + "LD0BoAUpUgHABiU3AbAEQmMCsAQiVQGwBClNAbAEWFzLOg==";

    /// <summary>Format 1 has no heading, and takes this one.</summary>
    private const int CrossingHeading = 50;

    /// <summary>Matrix, vote, speed, resemblance, policy and weight, decoded from those bytes.</summary>
    private static readonly string[] Format1Rows =
    [
        "1 4 25 70 last_seen 1", "1 4 74 70 predicted 1", "1 4 50 0 search 1",
        "2 1.91 66 52 predicted 1.44", "2 1.91 52 63 predicted 1.44", "2 1.91 66 99 predicted 1.44",
        "2 1.91 44 61 last_seen 1.44", "2 1.91 41 82 last_seen 1.728", "2 1.91 37 55 last_seen 1.2",
        "2 1.91 66 99 predicted 1.2", "2 1.91 34 85 last_seen 1.2", "2 1.91 41 77 last_seen 1.2",
    ];

    private readonly TempFolder _folder = new();

    public AdvisorsCommandTests() => File.WriteAllBytes(Old, Convert.FromBase64String(Format1));

    private string Old => _folder["old.advisors"];

    private string New => _folder["new.advisors"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_of_format_1_stays_whole_through_a_merge_a_simulation_and_a_robot()
    {
        Assert.Equal(Format1Rows, Rows(Old));
        Assert.All(AdvisorFile.Read(Old).Advisors, advisor => Assert.Equal(CrossingHeading, advisor.Features[2]));

        CommandRun.Of("advisors", "merge", Old, Old, "--out", New);
        Assert.Equal(Format1Rows, Rows(New));

        File.Delete(New);
        CommandRun.Of("sim", "open", "--set", "time_limit_s=1", "--advisors", Old, "--advisors-out", New, "--json");
        Assert.Equal(Format1Rows, Rows(New));

        using var robot = new ServedRobot("open");
        robot.Say("advisors", "import", Old);
        Assert.Equal(Format1Rows, Rows("--port", robot.Address));
    }

    [Fact]
    public void Training_in_two_steps_gives_the_advisors_of_one_chain()
    {
        string[] bench = ["bench", "--scenario", "hide", "--controller", "biotrack", "--json"];
        CommandRun.Of([.. bench, "--trials", "6", "--advisors-out", _folder["whole"]]);
        CommandRun.Of([.. bench, "--trials", "3", "--advisors-out", New]);
        byte[] half = File.ReadAllBytes(New);
        CommandRun.Of([.. bench, "--trials", "3", "--seed", "4", "--advisors", New, "--advisors-out", New]);

        Assert.Equal(File.ReadAllBytes(_folder["whole"]), File.ReadAllBytes(New));
        Assert.NotEqual(half, File.ReadAllBytes(New));
    }

    [Fact]
    public void The_map_shows_each_advisors_policy_around_it()
    {
        Advisor At(int feature, Policy policy) => new([.. AdvisorSet.Features.Select(_ => feature)], policy, 20_000);
        AdvisorFile.Write(
            New, new AdvisorSet([new(1000, 2, [At(10, Policy.LastSeen), At(90, Policy.Search)])]).Export());

        string output = CommandRun.Of("advisors", "show", New, "--out", _folder["map.png"]).Output;

        Assert.Matches(@" 95 l*s+\r?\n", output);
        Assert.Matches(@"  5 l+s*\r?\n", output);
        Assert.True(ImageFile.Read(_folder["map.png"]).Pixels.Distinct().Count() > 10);
    }

    [Theory]
    [InlineData(new byte[] { 1, 3, 0 }, "b: the advisors are damaged")]
    [InlineData(new byte[] { 200, 0 }, "b: the advisors are in format 200")]
    public void A_bad_export_is_named(byte[] export, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => AdvisorSet.Read("b", export)).Message);

    [Fact]
    public void Options_that_cannot_work_are_refused_and_the_file_is_kept()
    {
        CommandRun.Of("advisors", "show").AssertRefused("a file or --port");
        CommandRun.Of("advisors", "show", Old, "--out", Old).AssertRefused("must end in .png");
        CommandRun.Of("sim", "--controller", "blob", "--advisors-out", Old).AssertRefused("blob uses no advisors");
        CommandRun.Of("bench", "--sweep", "hap.b=1,2", "--advisors-out", Old).AssertRefused("give only one");
        CommandRun.Of("bench", "--sweep", $"advisors=none,{New}").AssertRefused(New, "no such file");
        Assert.Equal(Format1Rows, Rows(Old));
    }

    private static IEnumerable<string> Rows(params string[] source) =>
        from row in CommandRun.Of(["advisors", "show", .. source, "--json"]).Json.GetProperty("rows").EnumerateArray()
        let features = row.GetProperty("features")
        select string.Join<JsonElement>(' ',
        [
            row.GetProperty("matrix"), row.GetProperty("vote"), features.GetProperty("speed"),
            features.GetProperty("resemblance"), row.GetProperty("policy"), row.GetProperty("weight"),
        ]);
}
