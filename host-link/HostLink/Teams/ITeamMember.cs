namespace BioTrack.HostLink.Teams;

/// <summary>The values of the setting team.role.</summary>
internal enum TeamRole { Pursuer, Searcher }

/// <summary>A robot at rest, real or simulated, as its team's coordinator sees it.</summary>
internal interface ITeamMember
{
    byte[] ReadAdvisors();

    void WriteAdvisors(byte[] export);

    void SetRole(TeamRole role);
}
