using BioTrack.HostLink.Advisors;

namespace BioTrack.HostLink.Teams;

/// <summary>
/// The central control of Baum 2013: a team shares its advisors, and its poor pursuers search. It acts between rounds,
/// since a robot gives and takes advisors only at rest. A round is one chase, real or simulated.
/// </summary>
/// <param name="advisors">What all start with. With null, the robots' own are merged.</param>
internal sealed class TeamCoordinator(int robots, byte[]? advisors = null)
{
    public const int MostRobots = 8;

    /// <summary>A robot searches when its success rate is below this fraction of the team's best.</summary>
    private const double PoorFraction = 0.6;

    private readonly PursuitRecord[] _records = [.. Enumerable.Range(0, robots).Select(_ => new PursuitRecord())];
    private readonly TeamRole[] _roles = new TeamRole[robots];

    /// <summary>All that the team has learned up to the end of the last round.</summary>
    public byte[]? Advisors { get; private set; } = advisors;

    /// <summary>Those of the present round, or else of the last.</summary>
    public IReadOnlyList<TeamRole> Roles => _roles;

    public IEnumerable<double> SuccessRates => _records.Select(record => record.SuccessRate);

    /// <summary>Gives each robot its role and the team's advisors.</summary>
    public void BeginRound(IReadOnlyList<ITeamMember> members)
    {
        Advisors ??= AdvisorMerge.Merge(ReadAdvisors(members)).Export();
        AssignRoles();
        foreach ((int robot, ITeamMember member) in members.Index())
        {
            _records[robot].BeginRound();
            member.WriteAdvisors(Advisors);
            member.SetRole(_roles[robot]);
        }
    }

    /// <summary>Takes one tick's telemetry. A searcher attempts no recovery, so it is not judged.</summary>
    public void Observe(int robot, int[] telemetry)
    {
        if (_roles[robot] == TeamRole.Pursuer) _records[robot].Observe(telemetry);
    }

    /// <summary>Pools what each robot has learned in the round.</summary>
    public void EndRound(IReadOnlyList<ITeamMember> members) =>
        Advisors = AdvisorMerge.Pool(AdvisorSet.Read("the team", Advisors!), ReadAdvisors(members)).Export();

    /// <summary>People count robots from 1.</summary>
    public static string Name(int robot) => $"robot {robot + 1}";

    private static AdvisorSet[] ReadAdvisors(IReadOnlyList<ITeamMember> members) =>
        [.. members.Select((member, robot) => AdvisorSet.Read(Name(robot), member.ReadAdvisors()))];

    /// <summary>The poorest search, but never more than half of the team.</summary>
    private void AssignRoles()
    {
        double poorBelow = PoorFraction * SuccessRates.Max();
        Array.Fill(_roles, TeamRole.Pursuer);
        var poor = SuccessRates.Index().Where(robot => robot.Item < poorBelow).OrderBy(robot => robot.Item);
        foreach ((int robot, _) in poor.Take(robots / 2)) _roles[robot] = TeamRole.Searcher;
    }
}
