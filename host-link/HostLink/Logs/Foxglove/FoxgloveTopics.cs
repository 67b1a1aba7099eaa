namespace BioTrack.HostLink.Logs.Foxglove;

/// <summary>
/// The topics that only viewers read. After a seek a viewer has just the last message of each topic, so whatever must
/// show together with something else has a topic of its own.
/// </summary>
internal static class FoxgloveTopics
{
    private const string TransformsName = "foxglove.FrameTransforms", SceneName = "foxglove.SceneUpdate";

    public static Topic Transforms { get; } = new("/tf", typeof(FrameTransforms), TransformsName);

    public static Topic CameraMount { get; } =
        new("/tf_static", typeof(FrameTransforms), TransformsName) { IsLatched = true };

    public static Topic TeamTransforms { get; } = new("/tf_team", typeof(FrameTransforms), TransformsName);

    public static Topic Pose { get; } = new("/pose", typeof(PoseInFrame), "foxglove.PoseInFrame");

    public static Topic Arena { get; } = new("/3d/arena", typeof(SceneUpdate), SceneName) { IsLatched = true };

    public static Topic Robots { get; } = new("/3d/robots", typeof(SceneUpdate), SceneName) { IsLatched = true };

    public static Topic Estimate { get; } = new("/3d/estimate", typeof(SceneUpdate), SceneName);

    public static Topic Calibration { get; } =
        new("/camera/calibration", typeof(CameraCalibrationMessage), "foxglove.CameraCalibration") { IsLatched = true };

    public static Topic Marks { get; } = new("/camera/marks", typeof(ImageAnnotations), "foxglove.ImageAnnotations");

    public static Topic MotionImage { get; } =
        new("/motion/image", typeof(CompressedImage), "foxglove.CompressedImage");

    public static IReadOnlyList<Topic> All { get; } =
        [Transforms, CameraMount, TeamTransforms, Pose, Arena, Robots, Estimate, Calibration, Marks, MotionImage];

    /// <summary>
    /// The panels that show these topics as a chase, in the form that Foxglove and Lichtblick import.
    /// </summary>
    public static string Layout()
    {
        using var text =
            new StreamReader(typeof(FoxgloveTopics).Assembly.GetManifestResourceStream("Foxglove/layout.json")!);
        return text.ReadToEnd();
    }
}
