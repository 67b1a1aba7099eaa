using System.Net;
using BenchmarkDotNet.Attributes;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Live;
using BioTrack.MotionCapture.Recordings;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Benchmarks;

/// <summary>
/// Live tracking with three small cameras, as fast as it will go, with the table and one HTTP client. The setup first
/// runs an hour's frames in one session, prints the memory in use as it goes, and fails if that grows.
/// </summary>
public class ArenaLiveBenchmark
{
    private const int Width = 96, Height = 72, Objects = 2;
    private const int FramesPerMinute = 30 * 60, MinutesPerReport = 10;
    private const double AsFastAsPossibleFps = 1e6;
    private const long MaxGrowthBytes = 200_000;

    // The objects are away for the end of each cycle, so that tracks keep ending and starting.
    private const int CycleFrames = 300, PresentFrames = 270, TimedFrames = 300;

    private readonly CameraRig rig =
        new CameraRing(3, 1, 2) { Width = Width, Height = Height, FocalPixels = 100 }.ToRig();

    private RgbImage[][] cycles = [];

    [GlobalSetup]
    public void RunAnHour()
    {
        var random = new Random(1);
        cycles = [.. rig.Cameras.Select(camera =>
            Enumerable.Range(0, CycleFrames).Select(frame => Draw(camera, frame, random)).ToArray())];
        List<long> heapBytes = [];
        const int frames = 60 * FramesPerMinute + 1;
        LiveStatus status = Run(frames, frame =>
        {
            if (frame == 0 || frame % (MinutesPerReport * FramesPerMinute) != 0) return;
            heapBytes.Add(GC.GetTotalMemory(forceFullCollection: true));
            Console.WriteLine(
                $"// Minute {frame / FramesPerMinute}: heap {heapBytes[^1] / 1e6:F2} MB, " +
                $"process {Environment.WorkingSet / 1e6:F0} MB");
        });

        Console.WriteLine($"// {status.Frames} frames, {status.Objects} tracks, {status.Rows} rows");
        if (status.Rows < 0.95 * frames * Objects * PresentFrames / CycleFrames)
            throw new InvalidOperationException("The objects were lost, so the figures would mean nothing.");
        if (heapBytes[^1] > heapBytes[0] + MaxGrowthBytes) throw new InvalidOperationException("The heap grew.");
    }

    [Benchmark(OperationsPerInvoke = TimedFrames)]
    public long ThreeSmallCameras() => Run(TimedFrames, _ => { }).Rows;

    private LiveStatus Run(int frames, Action<int> beforeFrame)
    {
        LiveCamera[] cameras = [.. rig.Cameras.Select((camera, index) => new PlayedCamera(
            camera, Play(index), AsFastAsPossibleFps, _ => new FeatureDetector(cycles[index][^1], isEmpty: false)))];
        var session = new LiveSession(rig, cameras, AsFastAsPossibleFps, new TrackerOptions());
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Task client;
        using (var server = new ModelServer(new IPEndPoint(IPAddress.Loopback, 0), session))
        {
            client = http.GetStreamAsync($"{server.Url}events").Result.CopyToAsync(Stream.Null);
            using var rows = new StreamWriter(Stream.Null);
            session.Run(rows, limitS: null, CancellationToken.None);
            if (client.IsCompleted) throw new InvalidOperationException("The client was cut off.");
        }

        client.Wait();
        return session.Status();

        IEnumerable<PlacedImage> Play(int camera)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                if (camera == 0) beforeFrame(frame);

                // A new image each time, as from a camera, so that one that is kept shows as growth.
                var image = new RgbImage(Width, Height);
                cycles[camera][frame % CycleFrames].Pixels.CopyTo(image.Pixels, 0);
                yield return new PlacedImage(image, OffsetFrames: 0);
            }
        }
    }

    private static RgbImage Draw(CalibratedCamera camera, int frame, Random random)
    {
        (double sin, double cos) = Math.SinCos(frame / 30.0);
        Pixel[] spots = frame < PresentFrames
            ? [.. Enumerable.Range(1, Objects)
                .Select(n => camera.ProjectDistorted(new Vec3(cos, sin, 0) * (n == 1 ? 0.5 : -0.3)))]
            : [];
        var image = new RgbImage(Width, Height);
        for (int at = 0; at < image.Pixels.Length; at++)
        {
            (int v, int u) = Math.DivRem(at / 3, Width);
            bool isSpot = spots.Any(spot => spot.DistanceTo(new Pixel(u, v)) < 2.5);
            image.Pixels[at] = (byte)((isSpot ? 230 : 50 + u / 2) + random.Next(8));
        }

        return image;
    }
}
