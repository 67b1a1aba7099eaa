using BioTrack.Files;
using BioTrack.MotionCapture.Recordings;
using BioTrack.MotionCapture.Tables;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.MotionCapture;

internal sealed record CameraUse(string Camera, long Detections, long Used, double? MeanErrorPx);

/// <summary>What came of tracking a whole recording into a file.</summary>
internal sealed record TrackingRun(
    long Frames, double Fps, int Objects, long Rows, double NoisePx, CameraUse[] Cameras, string[] Warnings)
{
    // By chance alone a camera with a wrong calibration agrees with a track now and then, and clutter seems steady.
    private const double MinUsedFraction = 0.2, MinSteadyFraction = 0.05;
    private const int MinSteadyFrames = 30;

    public static TrackingRun Write(
        string path, ArenaRecording recording, double framesPerSecond, TrackerOptions options, Action<double> progress)
    {
        var tracker = new MultiObjectTracker(recording.Rig, options);
        long rows = 0;
        OutputFile.WriteText(path, writer =>
        {
            rows = EstimatesCsv.Write(
                writer, tracker.Track(recording.Frames(progress)), recording.Clock, framesPerSecond, options.BodyAxis);
            if (tracker.Objects > 0 || InconsistentViews(tracker).Count() < 2) return;
            throw new InputException(
                $"{recording.Rig.Source}: does not match the recording: the cameras see something, but their rays " +
                "never meet. Were cameras moved or swapped, or are they out of step?");
        });

        CameraUse[] cameras =
            [.. tracker.Views.Select(view =>
                new CameraUse(view.Camera.Name, view.Detections, view.Used, view.MeanErrorPixels))];
        string[] warnings =
        [
            .. recording.Warnings,
            .. InconsistentViews(tracker).Select(view =>
                $"'{view.Camera.Name}' sees something in {view.SteadyFrames} frames, but only {view.Used} of its " +
                $"detections fit a track. It may not match {recording.Rig.Source}, or be out of step."),
        ];
        return new TrackingRun(
            tracker.Frames, framesPerSecond, tracker.Objects, rows, tracker.NoisePixels, cameras, warnings);
    }

    private static IEnumerable<CameraView> InconsistentViews(MultiObjectTracker tracker) => tracker.Views.Where(view =>
        view.SteadyFrames >= Math.Max(MinSteadyFrames, MinSteadyFraction * tracker.Frames)
        && view.Used < MinUsedFraction * view.SteadyFrames);
}
