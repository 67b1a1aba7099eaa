using BenchmarkDotNet.Attributes;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Benchmarks;

/// <summary>
/// Time per frame for undistortion, association, filtering and births in Straw's largest rig: eleven cameras and three
/// flies at 60 frames/s, here with 1 px of noise, 10% missed and two false detections per camera.
/// </summary>
[MemoryDiagnoser]
public class ArenaBenchmark
{
    private const int Frames = 600;
    private const int Flies = 3;

    private readonly CameraRig rig = new CameraRing(11, RadiusMetres: 1.5, HeightMetres: 2).ToRig();
    private FeatureFrame[] frames = [];

    [GlobalSetup]
    public void Detect()
    {
        var detector = new SimulatedDetector(rig, seed: 1);
        frames = [.. Enumerable.Range(0, Frames).Select(frame => detector.Detect(frame, FliesAt(frame / 60.0)))];
        if (ElevenCamerasThreeObjects() < 0.99 * Frames * Flies)
            throw new InvalidOperationException("The flies were lost, so the time would mean nothing.");
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public int ElevenCamerasThreeObjects() => new MultiObjectTracker(rig, new TrackerOptions()).Track(frames).Count();

    private static IEnumerable<Vec3> FliesAt(double seconds) => Enumerable.Range(1, Flies).Select(fly => new Vec3(
        0.5 * Math.Sin(0.5 * fly * seconds + fly),
        0.5 * Math.Cos(0.9 * seconds + 2 * fly),
        0.2 * Math.Sin(seconds + fly)));
}
