namespace BioTrack.VirtualBoard.Parts;

/// <summary>
/// The files on I:\. It is harsher than littlefs: a file is emptied as it is opened and grows by the byte.
/// </summary>
internal sealed class Flash
{
    /// <summary>How long closing a written file is assumed to stall the chip.</summary>
    public const int CommitUs = 60_000;

    public Dictionary<string, List<byte>> Files { get; } = [];

    /// <summary>In all, since the board was made.</summary>
    public int BytesWritten { get; set; }

    /// <summary>The power goes just before <see cref="BytesWritten"/> would pass this.</summary>
    public int? PowerLastsBytes { get; set; }

    public bool IsFull { get; set; }
}
