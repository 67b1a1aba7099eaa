namespace BioTrack.HostLink.Logs.Replay;

internal sealed record FieldDifference(string Field, double Logged, double Replayed);

internal sealed record TickMismatch(long Tick, double TimeS, IReadOnlyList<FieldDifference> Fields);

/// <param name="LargestDifference">In the field's unit.</param>
internal sealed record FieldMismatches(string Field, long Ticks, double LargestDifference);

/// <param name="Ticks">Those that were run again.</param>
/// <param name="Skipped">Those that could not be: before the first arming, or between lost ticks and the next.</param>
/// <param name="From">frames or measurements.</param>
/// <param name="LoggedBearingErrorDeg">Root mean square against the truth, where the log has that.</param>
internal sealed record ReplayResult(
    long Ticks,
    long Mismatches,
    long Skipped,
    string From,
    TickMismatch? FirstMismatch,
    IReadOnlyList<FieldMismatches> Fields,
    double? LoggedBearingErrorDeg,
    double? ReplayedBearingErrorDeg)
{
    /// <summary>Empty if the log does not say.</summary>
    public required string LoggedFirmware { get; init; }

    public string ReplayedFirmware { get; } = LogHeader.OwnVersion;

    /// <summary>The ticks that differ from a replay with the logged settings. Null if none was overridden.</summary>
    public required long? ChangedBySet { get; init; }

    /// <summary>Overridden settings that only vision reads, in a replay that had no frames.</summary>
    public required IReadOnlyList<string> NeedFrames { get; init; }

    /// <summary>Why the replay may differ from the log, or tells less than it seems to.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
