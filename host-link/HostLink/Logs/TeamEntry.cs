using System.ComponentModel;
using System.Text.Json.Serialization;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// Every robot of a team at one tick. The other topics tell of the first robot alone, as they do with no team.
/// </summary>
internal sealed record TeamEntry(
    [property: Description("Robot 1 first.")] IReadOnlyList<TeamMemberState> Robots) : LogEntry;

internal sealed record TeamMemberState(
    Placement Pose,
    [property: Description("As in the telemetry.")] int Mode,
    [property: Description("As in the telemetry.")] int Policy,
    [property: Description("pursuer or searcher.")] string Role,
    [property: Description("The robot's estimate of its target. Absent while it has none.")]
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    double? BearingDeg = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    double? RangeM = null);
