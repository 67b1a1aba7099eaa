namespace BioTrack.HostLink.Bringup;

internal enum Verdict
{
    Ok,

    /// <summary>A setting was changed to suit the robot. Scripts read this name in `doctor --json`.</summary>
    Mended,

    Failed,
    Skipped,
}

/// <param name="Detail">What was measured, and what to do about a failure.</param>
internal sealed record Finding(string Check, Verdict Verdict, string Detail);
