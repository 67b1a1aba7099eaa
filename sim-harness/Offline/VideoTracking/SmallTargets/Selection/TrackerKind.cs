namespace BioTrack.VideoTracking.SmallTargets.Selection;

internal enum TrackerKind
{
    Grid,
    FixedSpeed,
    Facilitation,
    ConstantGain,
    None,
}

internal static class TrackerKinds
{
    /// <summary>The name on the command line and in figures.</summary>
    public static string Label(this TrackerKind kind) => kind switch
    {
        TrackerKind.Grid => "grid",
        TrackerKind.FixedSpeed => "fixed-speed",
        TrackerKind.Facilitation => "facilitation",
        TrackerKind.ConstantGain => "constant-gain",
        _ => "none",
    };
}
