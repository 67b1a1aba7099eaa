using BioTrack.Core.Common;

namespace BioTrack.HostLink.Advisors;

internal static class PolicyNames
{
    /// <summary>Every policy that DEA can choose.</summary>
    public static IReadOnlyList<Policy> All { get; } = [.. Enum.GetValues<Policy>().Except([Policy.None])];

    public static string InWords(this Policy policy) =>
        policy == Policy.LastSeen ? "last seen" : policy.ToString().ToLowerInvariant();
}
