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
    /// <param name="givenRate">In place of the recording's frame rate. One of the two must be known.</param>
    public static TrackingRun Write(
        string path, ArenaRecording recording, double? givenRate, TrackerOptions options, Action<double> progress)
    {
        var tracker = new MultiObjectTracker(recording.Rig, options);
        recording.Prepare(progress);
        double framesPerSecond = givenRate ?? recording.FramesPerSecond!.Value;
        long rows = 0;
        OutputFile.WriteText(path, writer =>
        {
            var table = new EstimatesCsv(writer, framesPerSecond, options.BodyAxis, recording.Clock);
            table.Write(tracker.Track(recording.Frames(progress)));
            rows = table.Rows;
            if (tracker.Objects > 0 || tracker.Views.Count(view => view.IsInconsistent) < 2) return;
            throw new InputException(
                $"{recording.Rig.Source}: does not match the recording: the cameras see something, but their rays " +
                "never meet. Were cameras moved or swapped, or are they out of step?");
        });

        CameraUse[] cameras =
            [.. tracker.Views.Select(view =>
                new CameraUse(view.Camera.Name, view.Detections, view.Used, view.MeanErrorPixels))];
        string[] warnings = [.. recording.Warnings, .. tracker.Warnings()];
        return new TrackingRun(
            tracker.Frames, framesPerSecond, tracker.Objects, rows, tracker.NoisePixels, cameras, warnings);
    }
}
