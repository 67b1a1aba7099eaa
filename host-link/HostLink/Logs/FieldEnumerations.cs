using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs;

/// <summary>The telemetry fields whose numbers stand for names. A log's schema lists the names for viewers.</summary>
internal static class FieldEnumerations
{
    public static Type? Of(int field) => field switch
    {
        Field.Zone => typeof(Zone),
        Field.Mode => typeof(Mode),
        Field.Policy => typeof(Policy),
        Field.ArmedBy => typeof(ArmedBy),
        Field.StopReason => typeof(StopReason),
        Field.CandidateRejection or Field.Rejection => typeof(Rejection),
        _ => null,
    };
}
