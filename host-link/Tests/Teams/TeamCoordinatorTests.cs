using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Advisors;
using BioTrack.HostLink.Teams;
using BioTrack.HostLink.Tests.Advisors;

namespace BioTrack.HostLink.Tests.Teams;

public class TeamCoordinatorTests
{
    private const TeamRole Pursuer = TeamRole.Pursuer, Searcher = TeamRole.Searcher;

    // For each robot, a letter a recovery. s: it found the target. f: it did not. a: it was stopped in the middle.
    [Theory]
    [InlineData("sss fff s", "PSP")]
    [InlineData("s f -", "PPP")]
    [InlineData("fff fff ffff", "PPP")]
    [InlineData("sss aaaa s", "PPP")]
    [InlineData("ffff sss fffff", "PPS")]
    public void Those_clearly_poorer_than_the_best_search_but_never_more_than_half(string records, string roles)
    {
        (TeamCoordinator team, FakeMember[] members) = AfterRound(records);

        team.BeginRound(members);

        Assert.Equal(roles, string.Concat(members.Select(member => $"{member.Role}"[0])));
    }

    [Fact]
    public void A_searcher_is_not_judged_and_gets_another_try()
    {
        (TeamCoordinator team, FakeMember[] members) = AfterRound("sss fff");
        List<TeamRole> roles = [];
        do
        {
            team.BeginRound(members);
            roles.Add(members[1].Role);
            Recover(team, 1, "fff");
        }
        while (roles[^1] == Searcher && roles.Count < 20);

        Assert.Equal((Searcher, Pursuer), (roles[0], roles[^1]));
    }

    [Fact]
    public void What_one_robot_learns_the_others_have_in_the_next_round()
    {
        (TeamCoordinator team, FakeMember[] members) = AfterRound("- -");
        AdvisorSet learned = AdvisorMergeTests.Trained(AdvisorSet.Read("", team.Advisors!), 3, new Random(1));
        members[0].WriteAdvisors(learned.Export());

        team.EndRound(members);
        team.BeginRound(members);

        Assert.Equal(learned.Export(), members[1].ReadAdvisors());
    }

    private static (TeamCoordinator, FakeMember[]) AfterRound(string records)
    {
        FakeMember[] members = [.. records.Split(' ').Select(_ => new FakeMember())];
        var team = new TeamCoordinator(members.Length);
        team.BeginRound(members);
        foreach ((int robot, string record) in records.Split(' ').Index()) Recover(team, robot, record.Trim('-'));
        return (team, members);
    }

    private static void Recover(TeamCoordinator team, int robot, string outcomes)
    {
        foreach (char outcome in outcomes)
        {
            int[] tick = new int[Field.Count];
            (tick[Field.Mode], tick[Field.Policy]) = ((int)Mode.Recover, (int)Policy.Predicted);
            team.Observe(robot, tick);
            Mode after = outcome switch { 's' => Mode.Pursue, 'f' => Mode.Search, _ => Mode.Idle };
            (tick[Field.Mode], tick[Field.Policy]) = ((int)after, (int)Policy.None);
            team.Observe(robot, tick);
        }
    }

    private sealed class FakeMember : ITeamMember
    {
        private byte[] _advisors = AdvisorMergeTests.Trained(null, 0, new Random(1)).Export();

        public TeamRole Role { get; private set; }

        public byte[] ReadAdvisors() => _advisors;

        public void WriteAdvisors(byte[] export) => _advisors = export;

        public void SetRole(TeamRole role) => Role = role;
    }
}
