using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>Real flight paths and a real calibration, and one real recording.</summary>
public sealed class FlyDataTests : IDisposable
{
    private const double NearMetres = 0.02;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static CameraRig FiveCameras => CalibrationXml.Read(SharedData.Path("arena/five-cameras.xml"));
    private static List<TrackPoint> Flies => KnownTracks.ReadCsv(SharedData.Path("arena/fly-tracks.csv"));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Fly_tracks_come_back_through_noise_misses_and_clutter(int seed)
    {
        var truth = new KnownTracks(Flies);
        BraidFolder.Write(folder["in"], FiveCameras, truth.SeenBy(new SimulatedDetector(FiveCameras, seed)));

        Assert.Equal(
            0, CommandRun.Of("arena", "track", folder["in"], "--fps", "100", "--out", folder["out.csv"]).ExitCode);

        TrackAccuracy accuracy = truth.Evaluate(KnownTracks.ReadCsv(folder["out.csv"]), NearMetres);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{accuracy.RmsMetres * 1000:F2} mm RMS, {accuracy.Covered:P1} covered, " +
            $"{accuracy.LongestFalse} false frames");
        Assert.InRange(accuracy.RmsMetres, 0, 0.003);
        Assert.InRange(accuracy.Covered, 0.9, 1);
        Assert.InRange(accuracy.LongestFalse, 0, 10);
    }

    [Fact]
    public void Three_real_flights_at_once_keep_their_identities()
    {
        const int frames = 150;
        Vec3[][] flights = [.. ((long[])[0, 9, 10]).Select(
            id => Flies.Where(point => point.Id == id).DistinctBy(point => point.Frame).Select(point => point.Position)
                .ToArray())];
        var truth =
            KnownTracks.Of(frames - 2, [.. flights.Select(flight => (Func<int, Vec3>)(frame => flight[frame]))]);
        var tracker = new MultiObjectTracker(FiveCameras, new TrackerOptions());

        TrackAccuracy accuracy =
            truth.Evaluate(tracker.Track(truth.SeenBy(new SimulatedDetector(FiveCameras, 1))), NearMetres);

        Assert.Equal(3, tracker.Objects);
        Assert.Equal([0, 1, 2], accuracy.IdsByObject.Values.Select(ids => Assert.Single(ids)).Order());
        Assert.InRange(accuracy.Covered, 0.97, 1);
    }

    [Fact]
    public void The_real_recording_gives_one_track_under_its_detections()
    {
        string recording = SharedData.Path("arena/one-camera");

        var result = CommandRun.Of("arena", "track", recording, "--out", folder["out.csv"], "--json").Json;

        Assert.Equal(1, result.GetProperty("objects").GetInt32());
        Assert.Equal(99.5, result.GetProperty("fps").GetDouble(), tolerance: 0.1);
        List<TrackPoint> track = KnownTracks.ReadCsv(folder["out.csv"]);
        Assert.Equal(218, track.Count);

        // The first detection is at (320.35, 164.63); the camera is 0.1 m from the floor, with f = 1089.36 px.
        Assert.Equal((320.35 - 640) * 0.1 / 1089.36, track[0].Position.X, tolerance: 1e-4);
        Assert.Equal((164.63 - 512) * 0.1 / 1089.36, track[0].Position.Y, tolerance: 1e-4);
        Assert.InRange(result.GetProperty("cameras")[0].GetProperty("mean_error_px").GetDouble(), 0, 1);
    }
}
