using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;

namespace BioTrack.Simulator.Evaluation;

/// <summary>Adds a team to the first robot's log: every robot's state, the others' collisions, and captures.</summary>
internal sealed class TeamLog(LogWriter log, IReadOnlyList<ChaseSeries.Member> members)
{
    private readonly int[] _collisions = new int[members.Count];
    private int _captures;

    public void Write(ChaseTick tick)
    {
        if (tick.RobotIndex > 0) return;
        Simulation world = tick.World;
        void Add(LogEntry entry) => log.Write(entry with { TimeNs = world.TimeMs * LogEntry.NsPerMs });

        Add(new TeamEntry([.. world.Robots.Zip(members, State)]));
        foreach (SimulatedRobot robot in world.Robots.Skip(1))
        {
            foreach (string thing in robot.Chassis.Collisions.Skip(_collisions[robot.Index]))
                Add(new EventEntry($"{TeamCoordinator.Name(robot.Index)} hit a {thing}"));
            _collisions[robot.Index] = robot.Chassis.Collisions.Count;
        }

        for (; _captures < world.Captures.Count; _captures++)
            Add(new EventEntry($"{TeamCoordinator.Name(world.Captures[_captures].Robot)} captured a target"));
    }

    private static TeamMemberState State(SimulatedRobot robot, ChaseSeries.Member member)
    {
        // A baseline has no telemetry.
        int[] values = member.Controller.Telemetry is [_, ..] telemetry ? telemetry : new int[Field.Count];
        double? Estimate(int field) =>
            values[Field.HasTarget] == 0 ? null : (double)values[field] / FieldTable.Describe(field).Divisor;

        (Vector2 position, float heading) = robot.Chassis.Pose;
        return new TeamMemberState(
            new Placement(position.X, position.Y, float.RadiansToDegrees(heading)),
            values[Field.Mode],
            values[Field.Policy],
            member.Role.ToString().ToLowerInvariant(),
            Estimate(Field.Bearing),
            Estimate(Field.Range));
    }
}
