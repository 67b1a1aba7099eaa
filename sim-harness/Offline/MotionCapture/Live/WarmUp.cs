using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tables;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// Takes a made-up object through every stage once. The runtime compiles code when it first runs, which would
/// otherwise delay the first real estimates by some tenths of a second.
/// </summary>
internal static class WarmUp
{
    private const int Frames = 12, Side = 32, SpotPixels = 4;

    public static void Run()
    {
        var spot = new RgbImage(Side, Side);
        spot.Pixels.AsSpan(0, 3 * SpotPixels).Fill(byte.MaxValue);
        var detector = new FeatureDetector(new RgbImage(Side, Side), isEmpty: false);
        CameraRig rig = new CameraRing(Count: 3, RadiusMetres: 1, HeightMetres: 2).ToRig();
        var simulated = new SimulatedDetector(rig, seed: 1);
        var tracker = new MultiObjectTracker(rig, new TrackerOptions());
        var table = new EstimatesCsv(TextWriter.Null, framesPerSecond: 1, bodyAxis: false);
        for (int frame = 0; frame < Frames; frame++)
        {
            Parallel.Invoke(() => detector.Find(spot));
            tracker.Add(simulated.Detect(frame, [default, Vec3.Up / 2]));
            var events = new BraidEvents(frame, 0, 0);
            foreach (TrackEstimate estimate in tracker.Latest) events.Update(estimate, framesPerSecond: 1);
            events.EndOfFrame();
            table.Write(tracker.TakeConfirmed());
        }
    }
}
