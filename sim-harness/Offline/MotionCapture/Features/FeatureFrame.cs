namespace BioTrack.MotionCapture.Features;

/// <summary>What each camera of a rig saw at one instant.</summary>
internal sealed record FeatureFrame(long Number, List<Feature>[] ByCamera)
{
    /// <summary>The search for new objects grows with the square of this.</summary>
    public const int MaxPerCamera = 256;

    /// <summary>In seconds; NaN where the recording has none.</summary>
    public double Timestamp { get; set; } = double.NaN;

    /// <summary>
    /// The time since the frame before, in frame periods. Where it is null, frames are one period apart, and a number
    /// that is left out is a frame in which no camera saw anything.
    /// </summary>
    public double? ElapsedFrames { get; set; }

    /// <summary>The cameras that took no picture at this instant, which says nothing against any object.</summary>
    public int[] AbsentCameras { get; private init; } = [];

    public static FeatureFrame Empty(long number, int cameras) =>
        new(number, [.. Enumerable.Range(0, cameras).Select(_ => new List<Feature>())]);

    /// <param name="byCamera">Null for a camera without a picture.</param>
    public static FeatureFrame Of(long number, List<Feature>?[] byCamera) =>
        new(number, [.. byCamera.Select(features => features ?? [])])
        {
            AbsentCameras = [.. Enumerable.Range(0, byCamera.Length).Where(camera => byCamera[camera] is null)],
        };
}
