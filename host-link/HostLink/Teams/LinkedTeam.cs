using System.Diagnostics;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Teams;

/// <summary>One chase of a team of linked robots.</summary>
/// <param name="CapturedBy">The first robot to report a capture, counted from 1.</param>
/// <param name="Interrupted">Whether a person ended it: at the host, or by stopping one of the robots.</param>
/// <param name="Notes">Why robots dropped out.</param>
internal sealed record TeamRound(
    int? CapturedBy, double TimeS, bool Interrupted, TeamRole[] Roles, double[] SuccessRates, string[] Notes);

/// <summary>Runs a team's rounds on robots at the far ends of links.</summary>
internal sealed class LinkedTeam
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(Robot.TickMs / 5);

    private readonly IReadOnlyList<RobotClient> _robots;
    private readonly LinkedMember[] _members;
    private readonly TeamCoordinator _coordinator;

    /// <param name="advisors">What all start with. With null, the robots' own are merged.</param>
    public LinkedTeam(IReadOnlyList<RobotClient> robots, byte[]? advisors)
    {
        if (robots.FirstOrDefault(robot => robot.Identity.SettingCount <= Setting.TeamRole) is { } old)
            throw new LinkException($"{old.Address}: firmware {old.Identity.Firmware} knows no teams. Update it.");
        (_robots, _coordinator) = (robots, new TeamCoordinator(robots.Count, advisors));
        _members = [.. robots.Select(robot => new LinkedMember(robot))];
    }

    public byte[]? Advisors => _coordinator.Advisors;

    /// <summary>
    /// Arms all, and stops all at the first capture or the limit. Each is then left with the team's advisors and with
    /// the role that it had before.
    /// </summary>
    /// <exception cref="LinkException">A link was lost. The other robots have been told to stop.</exception>
    public TeamRound RunRound(TimeSpan limit, CancellationToken cancel)
    {
        TeamRound round;
        try
        {
            _coordinator.BeginRound(_members);
            foreach (LinkedMember member in _members) member.Arm();
            round = Follow(limit, cancel);
        }
        finally
        {
            // Halt waits for no answer, so a dead link holds up no other robot's stop.
            foreach (RobotClient robot in _robots) robot.Halt();
            foreach (LinkedMember member in _members) member.RestoreRole();
        }

        foreach (RobotClient robot in _robots) robot.Stop();
        _coordinator.EndRound(_members);
        foreach (LinkedMember member in _members) member.WriteAdvisors(Advisors!);
        return round;
    }

    private TeamRound Follow(TimeSpan limit, CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        int? capturedBy = null;
        bool IsInterrupted() =>
            cancel.IsCancellationRequested || _members.Any(member => member.StoppedBy == StopReason.Asked);

        while (capturedBy is null && clock.Elapsed < limit && !IsInterrupted()
            && _members.Any(member => member.StoppedBy is null))
        {
            cancel.WaitHandle.WaitOne(PollInterval);
            foreach ((int robot, LinkedMember member) in _members.Index())
            {
                foreach (int[] telemetry in member.ReadTelemetry())
                {
                    _coordinator.Observe(robot, telemetry);
                    if ((Mode)telemetry[Field.Mode] == Mode.Captured) capturedBy ??= robot + 1;
                }
            }
        }

        IEnumerable<string> notes =
            from member in _members.Index()
            where member.Item.StoppedBy is not null
            select $"{TeamCoordinator.Name(member.Index)} stopped: {RobotEvent.InWords(member.Item.StoppedBy!.Value)}";
        return new TeamRound(
            capturedBy,
            Math.Round(clock.Elapsed.TotalSeconds, 1),
            IsInterrupted(),
            [.. _coordinator.Roles],
            [.. _coordinator.SuccessRates.Select(rate => Math.Round(rate, 2))],
            [.. notes]);
    }
}
