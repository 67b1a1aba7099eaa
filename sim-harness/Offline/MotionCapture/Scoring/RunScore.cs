using System.Text.Json.Serialization;
using BioTrack.HostLink.Logs;

namespace BioTrack.MotionCapture.Scoring;

/// <summary>
/// The scorer's findings. Errors are over the ticks in which the robot reported a target.
/// </summary>
/// <param name="TimeS">From arming to the capture, or else to the end of the log.</param>
/// <param name="OffsetS">The tracks' time at the start of the log.</param>
/// <param name="TicksScored">Those in which the cameras placed both the robot and the target.</param>
internal sealed record RunScore(
    bool Captured,
    double TimeS,
    double ClosestM,
    double? BearingRmsDeg,
    double? BearingMedianDeg,
    double? RangeMedianM,
    double OffsetS,
    long[] RobotIds,
    long[] TargetIds,
    int Ticks,
    [property: JsonPropertyName("ticks_refereed")] int TicksScored,
    string[] Warnings)
{
    /// <summary>In words, for the terminal and the report, which works out the RMS for itself.</summary>
    public IEnumerable<Fact> Facts()
    {
        yield return new Fact("Closest approach", $"{ClosestM:F2} m");
        if (BearingMedianDeg is double bearingDeg) yield return new Fact("Bearing error, median", $"{bearingDeg:F1}°");
        if (RangeMedianM is double rangeM) yield return new Fact("Range error, median", $"{rangeM:F2} m");
        yield return new Fact("Ticks scored", $"{TicksScored:N0} of {Ticks:N0}");
        yield return new Fact("Log starts in the tracks at", $"{OffsetS:F2} s");
        yield return new Fact("Robot's obj_id", string.Join(", ", RobotIds));
        yield return new Fact("Target's obj_id", string.Join(", ", TargetIds));
    }
}

/// <summary>What the user knows better than the scorer could guess.</summary>
internal sealed record ScoreOptions(double? OffsetS = null, double CaptureM = ScoreOptions.DefaultCaptureM)
{
    public const double DefaultCaptureM = 0.2;

    public long[] RobotIds { get; init; } = [];
    public long[] TargetIds { get; init; } = [];
}
