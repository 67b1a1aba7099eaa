using System.Text.Json;
using BioTrack.Core.Common;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Teams;
using BioTrack.HostLink.Transports;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class TeamCommandTests : IDisposable
{
    // Virtual robots keep real time, and a loaded machine may hold up a heartbeat.
    private const string PatientLink = "safety.link_timeout_ms=5000";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Robots_chase_until_one_captures_and_end_at_rest_with_the_same_advisors_and_their_own_roles()
    {
        using ServedRobot far = Slow(), near = NearItsTarget();
        far.Say("settings", "set", PatientLink, "team.role=1");
        near.Say("settings", "set", PatientLink);
        far.Say("advisors", "import", OneAdvisor(Policy.LastSeen));
        near.Say("advisors", "import", OneAdvisor(Policy.Search));

        JsonElement rounds = CommandRun.Of(
            "team", "--port", far.Address, "--port", near.Address, "--rounds", "2", "--pause", "0",
            "--advisors-out", _folder["team.advisors"], "--json").Json.GetProperty("rounds");

        Assert.Equal([2, 2], rounds.EnumerateArray().Select(round => round.GetProperty("captured_by").GetInt32()));
        Assert.Equal("pursuer", rounds[0].GetProperty("roles")[0].GetString());
        Assert.Superset(
            new HashSet<Policy> { Policy.LastSeen, Policy.Search },
            AdvisorFile.Read(_folder["team.advisors"]).Advisors.Select(advisor => advisor.Policy).ToHashSet());
        foreach (ServedRobot robot in (ServedRobot[])[far, near])
        {
            // Only a robot at rest exports.
            robot.Say("advisors", "export", "--out", _folder["robot.advisors"]);
            Assert.Equal(File.ReadAllBytes(_folder["team.advisors"]), File.ReadAllBytes(_folder["robot.advisors"]));
        }

        Assert.Equal("1", far.Say("settings", "get", "team.role").Trim());
    }

    [Fact]
    public void Robots_that_stop_by_themselves_are_named_and_the_round_ends_with_the_last()
    {
        using ServedRobot first = Slow(), second = Slow();
        foreach (ServedRobot robot in (ServedRobot[])[first, second])
            robot.Say("settings", "set", PatientLink, "safety.low_battery_mv=15000");

        CommandRun run = CommandRun.Of("team", "--port", first.Address, "--port", second.Address);

        Assert.All(
            ["Round 1: no capture", "robot 1 stopped: the battery is low", "robot 2 stopped: the battery is low"],
            line => Assert.Contains(line, run.Output));
    }

    [Fact]
    public async Task One_lost_link_stops_the_whole_team()
    {
        using ServedRobot staying = Slow();
        staying.Say("settings", "set", PatientLink);
        ServedRobot leaving = Slow();
        using RobotClient first = RobotClient.Connect(new PortAddress(leaving.Address));
        using RobotClient second = RobotClient.Connect(new PortAddress(staying.Address));
        var team = new LinkedTeam([first, second], advisors: null);
        Task round = Task.Run(() => team.RunRound(TimeSpan.FromMinutes(1), CancellationToken.None));

        // Only a robot at rest saves.
        while (!round.IsCompleted && Record.Exception(second.Save) is null) await Task.Delay(50);
        leaving.Dispose();

        Assert.Contains(leaving.Address, (await Assert.ThrowsAsync<LinkException>(() => round)).Message);
        second.Save();
    }

    [Fact]
    public void A_team_needs_two_different_robots()
    {
        CommandRun.Of("team", "--port", _folder["a"]).AssertRefused("2 to 8 robots");
        CommandRun.Of("team", "--port", _folder["a"], "--port", _folder["a"]).AssertRefused("is given twice");
    }

    private static ServedRobot Slow() => new("open", "--set", "drive.speed_limit_mmps=50");

    private static ServedRobot NearItsTarget() => new(
        "open", "--set", "arena.size_m=1.5", "--set", "target.start_distance_m=0.5", "--set", "target.speed_mps=0",
        "--set", "pursue.ignore_still=0", "--set", "pursue.capture_mm=600");

    private string OneAdvisor(Policy policy)
    {
        var advisor = new Advisor([.. AdvisorSet.Features.Select(_ => 50)], policy, 1000);
        AdvisorFile.Write(_folder[$"{policy}"], new AdvisorSet([new(1000, 1, [advisor])]).Export());
        return _folder[$"{policy}"];
    }
}
