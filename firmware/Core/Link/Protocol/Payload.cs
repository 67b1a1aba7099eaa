using BioTrack.Core.Common;

namespace BioTrack.Core.Link.Protocol;

/// <summary>Sizes and numbers within payloads that both ends must agree on.</summary>
internal static class Payload
{
    /// <summary>One row of a frame. Its packet and four heartbeats fit a receive ring of 256 bytes.</summary>
    public const int PageBytes = FrameFormat.RowBytes;

    /// <summary>What a page belongs to.</summary>
    public const int FrameBlock = 0, AdvisorBlock = 1;

    public const int PageAddressBytes = 2;
    public const int SettingsPerReply = 8;
    public const int StepBytes = 19;
    public const int EventBytes = 8;

    /// <summary>A page of a snapshot with its status and time.</summary>
    public const int LongestReplyBytes = 5 + PageBytes;
}
