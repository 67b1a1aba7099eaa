using BioTrack.Core.Settings;
using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.Scoring;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Evaluation;

/// <summary>Chases one after another, by one robot or a team, each begun with what was learned before it.</summary>
/// <param name="name">The controller of every robot.</param>
/// <param name="advisors">What the first chase starts with; null for the firmware's default.</param>
internal sealed class ChaseSeries(string name, ControllerFactory newController, byte[]? advisors)
{
    private TeamCoordinator? _coordinator;
    private Member[] _members = [];

    public byte[]? Advisors { get; private set; } = advisors;

    /// <summary>The robots of the present chase.</summary>
    public IReadOnlyList<Member> Members => _members;

    /// <summary>Of all the robots, in the present chase.</summary>
    public TrackingScore Tracking => TrackingScore.Of([.. _members.Select(member => member.Scorer.Score)]);

    /// <summary>Makes a controller for each robot of a world at its start.</summary>
    public void Begin(Simulation world)
    {
        int robots = world.Robots.Length;
        if (robots > 1) ControllerCatalog.RequireRunsInTeams(name);
        _members = [.. Enumerable.Range(0, robots).Select(robot => new Member(name, world, robot, newController))];
        if (robots == 1 || !ControllerCatalog.Learns(name))
        {
            _coordinator = null;
            foreach (Member member in _members) member.Controller.Learned = Advisors;
            return;
        }

        // A scenario may leave the size of the team to the seed, and records do not carry over to another team.
        if (_coordinator?.Roles.Count != robots)
            _coordinator = new(robots, Advisors ?? new FirmwareController(_members[0].Settings).Learned);
        _coordinator.BeginRound(_members);
    }

    /// <summary>Runs the chase that was begun, and keeps what it taught.</summary>
    public TeamResult Run(
        Simulation world, Action<ChaseTick>? observer = null, int lingerMs = 0, CancellationToken cancel = default)
    {
        TeamResult result = TeamChase.Run(
            world, [.. _members.Select(member => member.Controller)], Observe + observer, lingerMs,
            framesForObserver: observer is not null, cancel);
        _coordinator?.EndRound(_members);
        Advisors = _coordinator?.Advisors ?? _members[0].Controller.Learned;
        return result;
    }

    private void Observe(ChaseTick tick)
    {
        _members[tick.RobotIndex].Scorer.AddTick();
        _coordinator?.Observe(tick.RobotIndex, tick.Telemetry);
    }

    internal sealed class Member : ITeamMember
    {
        public Member(string name, Simulation world, int robot, ControllerFactory newController)
        {
            Settings = ControllerCatalog.Settings(name, world);
            Controller = newController(name, world, robot, Settings);
            Scorer = new RobotScorer(world, robot, Controller);
        }

        public RobotSettings Settings { get; }
        public IController Controller { get; }
        public RobotScorer Scorer { get; }

        public TeamRole Role => (TeamRole)Settings.Values[Setting.TeamRole];

        public byte[] ReadAdvisors() => Controller.Learned!;

        public void WriteAdvisors(byte[] export) => Controller.Learned = export;

        public void SetRole(TeamRole role) => Settings.TrySet(Setting.TeamRole, (int)role);
    }
}
