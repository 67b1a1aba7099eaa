namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>A stretch of intact records in a file, and the time of its earliest message.</summary>
internal readonly record struct McapExtent(long From, long To, long EarliestNs);

/// <summary>All that is intact in a file but its messages, and where those are.</summary>
internal sealed class McapContents
{
    public string Profile { get; set; } = "";

    public Dictionary<ushort, McapChannel> Channels { get; set; } = [];

    /// <summary>The first message of each channel whose declaration is lost.</summary>
    public Dictionary<ushort, McapMessage> Undeclared { get; } = [];

    /// <summary>By channel, for those that have any.</summary>
    public Dictionary<ushort, long> MessageCounts { get; } = [];

    public List<McapMetadata> Metadata { get; } = [];

    public List<McapAttachment> Attachments { get; } = [];

    public List<McapExtent> Extents { get; } = [];

    /// <summary>Whether the file ends with its footer, as it does when its writer finished.</summary>
    public bool HasFooter { get; init; }

    /// <summary>What belongs to no intact record.</summary>
    public long SkippedBytes { get; set; }

    /// <summary>Bytes were skipped, a checksum fails, or two parts of the file contradict one another.</summary>
    public bool IsDamaged { get; set; }
}
