namespace BioTrack.MotionCapture.Features;

/// <summary>What each camera of a rig saw at one instant.</summary>
internal sealed record FeatureFrame(long Number, List<Feature>[] ByCamera)
{
    /// <summary>The search for new objects grows with the square of this.</summary>
    public const int MaxPerCamera = 256;

    /// <summary>In seconds; NaN where the recording has none.</summary>
    public double Timestamp { get; set; } = double.NaN;

    public static FeatureFrame Empty(long number, int cameras) =>
        new(number, [.. Enumerable.Range(0, cameras).Select(_ => new List<Feature>())]);
}
