using BioTrack.HostLink.Teams;
using BioTrack.Simulator.Chases;

namespace BioTrack.Simulator.Evaluation;

/// <param name="CollidedWith">One entry a collision.</param>
internal sealed record RobotOutcome(TeamRole Role, int Captures, IReadOnlyList<string> CollidedWith);

/// <summary>What each robot did in a chase. Its properties are keys of `sim --json`.</summary>
/// <param name="CapturedBy">The robot that ended the chase, counted from 1.</param>
internal sealed record TeamOutcome(int? CapturedBy, IReadOnlyList<RobotOutcome> Robots)
{
    public static TeamOutcome Of(TeamResult result, IEnumerable<ChaseSeries.Member> members) => new(
        result.CapturedBy + 1,
        [
            .. members.Zip(result.Members, (member, own) =>
                new RobotOutcome(member.Role, own.Captures, own.CollidedWith)),
        ]);
}
