using System.Diagnostics;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;
using BioTrack.HostLink.Transports;

namespace BioTrack.HostLink.Teams;

/// <summary>A robot of a team, at the far end of a link.</summary>
internal sealed class LinkedMember(RobotClient robot) : ITeamMember
{
    /// <summary>For this long after the arming, records from before it may still be on their way.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(2);

    private readonly int _ownRole = robot.ReadSettings()[Setting.TeamRole];
    private readonly Stopwatch _sinceArming = new();
    private bool _hasStarted;

    /// <summary>Why it has disarmed in this round, if it has.</summary>
    public StopReason? StoppedBy { get; private set; }

    public byte[] ReadAdvisors() => robot.ExportAdvisors();

    public void WriteAdvisors(byte[] export) => robot.ImportAdvisors(export);

    public void SetRole(TeamRole role) => robot.Set(Setting.TeamRole, (int)role);

    /// <summary>Does what it can: this also runs while another fault is being reported.</summary>
    public void RestoreRole()
    {
        try
        {
            if (!robot.IsLost) robot.Set(Setting.TeamRole, _ownRole);
        }
        catch (LinkException)
        {
            // The role was never saved, so a restart restores it too.
        }
    }

    public void Arm()
    {
        // What waits to be read is of the last round, and may show its capture.
        while (robot.Updates.TryRead(out _)) continue;
        (_hasStarted, StoppedBy) = (false, null);
        robot.Arm();
        _sinceArming.Restart();
    }

    /// <summary>The ticks of this round that have arrived since the last call.</summary>
    /// <exception cref="LinkException">The link was lost, or the robot restarted.</exception>
    public IEnumerable<int[]> ReadTelemetry()
    {
        while (robot.Updates.TryRead(out LinkUpdate? update))
        {
            if (update is LinkNotice { Change: LinkChange.Lost or LinkChange.Restarted } notice)
            {
                string cause = notice.Change == LinkChange.Lost ? "the link was lost" : "the robot restarted";
                throw new LinkException($"{robot.Address}: {cause}, so the whole team has stopped.");
            }

            if (update is not TelemetryUpdate { Values: var values }) continue;
            bool isArmed = (ArmedBy)values[Field.ArmedBy] == ArmedBy.Host;
            _hasStarted |= isArmed || _sinceArming.Elapsed > LongestDelay;
            if (!_hasStarted) continue;
            if (!isArmed) StoppedBy ??= (StopReason)values[Field.StopReason];
            yield return values;
        }
    }
}
