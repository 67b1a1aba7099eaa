using System.Text.Json;
using BioTrack.HostLink.Logs;

namespace BioTrack.Sim.Tests.Cli.Logs;

/// <summary>Every independent reading also holds the log's Foxglove messages to Foxglove's published schemas.</summary>
public sealed class FoxgloveTests(LoggedChase chase) : IClassFixture<LoggedChase>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void All_that_the_layout_shows_is_in_a_simulated_log_with_names_for_the_modes()
    {
        Assert.Equal(0, CommandRun.Of("layout", "--out", _folder["layout.json"]).ExitCode);

        JsonElement found = Tools.ReadIndependently(chase.Log, _folder["layout.json"]);

        Assert.Equal(found.Count("/camera"), found.Count("/motion/image"));
        Assert.Equal(found.Count("/camera"), found.Count("/camera/marks"));
        Assert.Equal(1 + found.Count("/truth"), found.Count("/tf"));
        JsonElement names = found.GetProperty("topics").GetProperty("/telemetry").GetProperty("names");
        Assert.Equal("PURSUE", names.GetProperty("mode").GetProperty("3").GetString());
    }

    [Fact]
    public void The_transforms_put_the_robot_and_the_target_where_the_truth_has_them()
    {
        string log = FirstSeconds();
        TruthEntry truth = Tools.Entries<TruthEntry>(log)[^1];

        JsonElement[] transforms = [.. Last(Tools.ReadIndependently(log), "/tf", "transforms")];

        Assert.All(transforms.Zip([truth.Robot, truth.Target]), pair =>
        {
            double Number(string part, string axis) => pair.First.GetProperty(part).GetProperty(axis).GetDouble();
            double headingDeg =
                double.RadiansToDegrees(2 * Math.Atan2(Number("rotation", "z"), Number("rotation", "w")));
            Assert.Equal((pair.Second.XM, pair.Second.YM), (Number("translation", "x"), Number("translation", "y")));
            Assert.Equal(0, Math.IEEERemainder(headingDeg - pair.Second.HeadingDeg, 360), 0.02);
        });
    }

    [Fact]
    public void A_team_of_eight_with_two_targets_and_round_obstacles_is_stored_drawn_and_exported()
    {
        Placement At(int number) => new(number / 10.0, 0.5, 90);
        SceneBody Body(string kind, string shape) =>
            new(kind, At(9), 0.1, 0.1, "#102030", "#405060") { Shape = shape, HeightM = 0.1 };
        var team = new TeamEntry([.. Enumerable.Range(1, 8).Select(number => number == 8
            ? new TeamMemberState(At(number), 2, 0, "searcher")
            : new TeamMemberState(At(number), 3, 0, "pursuer", BearingDeg: 5, RangeM: 1))]);
        using (var log = LogWriter.Create(_folder["team.mcap"], new LogHeader("sim", "", "")))
        {
            log.Write(new SceneEntry(
                4, [Body("target", SceneBody.Block), Body("target", SceneBody.Ball), Body("box", SceneBody.Round)]));
            log.Write(new TruthEntry(At(1), At(10)) { OtherTargets = [At(11)] });
            log.Write(team);
        }

        JsonElement found = Tools.ReadIndependently(_folder["team.mcap"]);

        Assert.Equal(team.Robots, Tools.Entries<TeamEntry>(_folder["team.mcap"]).Single().Robots);
        Assert.Equal(8, Last(found, "/3d/robots", "entities").Count());
        Assert.Equal([(1, 0, 0), (2, 0, 0), (0, 1, 0), (0, 0, 2)], Last(found, "/3d/arena", "entities").Select(entity =>
            (entity.GetProperty("cubes").GetArrayLength(), entity.GetProperty("spheres").GetArrayLength(),
                entity.GetProperty("cylinders").GetArrayLength())));
        Assert.EndsWith("\n0,8,0.8,0.5,90,2,0,searcher,,\n", Export("team"));
        Assert.Matches(@"true_hidden,true_target2_x_m,true_target2_y_m\n.*,1\.1,0\.5\n$", Export("truth"));

        string Export(string topic) =>
            CommandRun.Of("export", _folder["team.mcap"], "--topic", topic, "--out", "-").Output;
    }

    [Fact]
    public void The_reference_library_reads_our_compressed_copy_and_we_read_its_rewriting()
    {
        string log = FirstSeconds(), table = CommandRun.Of("export", log, "--out", "-").Output;
        CommandRun.Of("repair", log, "--compress", "--out", _folder["small.mcap"]);

        Tools.RunNode("rewrite.js", _folder["small.mcap"], _folder["theirs.mcap"]);

        Assert.Equal(table, CommandRun.Of("export", _folder["theirs.mcap"], "--out", "-").Output);
        Assert.Contains("all match", CommandRun.Of("replay", _folder["theirs.mcap"]).Output);
        Assert.True(
            CommandRun.Of("repair", _folder["theirs.mcap"], "--json").Json.GetProperty("was_whole").GetBoolean());
        Assert.Equal(
            "Run on carpet.",
            Tools.ReadIndependently(_folder["theirs.repaired.mcap"]).GetProperty("attachments").GetProperty("notes.txt")
                .GetString());
    }

    private static JsonElement.ArrayEnumerator Last(JsonElement found, string topic, string list) =>
        found.GetProperty("topics").GetProperty(topic).GetProperty("last").GetProperty(list).EnumerateArray();

    private string FirstSeconds()
    {
        using var whole = LogReader.Open(chase.Log);
        using var log = LogWriter.Create(_folder["short.mcap"], whole.Header);
        foreach (LogEntry entry in whole.Entries().TakeWhile(entry => entry.TimeNs <= 2 * LogEntry.NsPerS))
            log.Write(entry);
        return _folder["short.mcap"];
    }
}
