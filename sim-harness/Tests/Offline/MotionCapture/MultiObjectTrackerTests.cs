using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public class MultiObjectTrackerTests
{
    private const double NearMetres = 0.03;

    private static readonly CameraRig Four = new CameraRing(4, RadiusMetres: 1.5, HeightMetres: 2).ToRig();
    private static readonly CameraRig One = new CameraRing(1, RadiusMetres: 0, HeightMetres: 2).ToRig();

    private static Vec3 Circling(int frame) => new(0.4 * Math.Cos(frame / 40.0), 0.4 * Math.Sin(frame / 40.0), 0.1);

    private static List<TrackEstimate> Track(
        CameraRig rig, IEnumerable<FeatureFrame> frames, TrackerOptions? options = null) =>
        [.. new MultiObjectTracker(rig, options ?? new TrackerOptions()).Track(frames)];

    private static SimulatedDetector PerfectDetector(CameraRig rig) =>
        new(rig, 1) { NoisePixels = 0, MissedFraction = 0, FalsePerCamera = 0 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Three_objects_that_cross_within_two_centimetres_keep_their_identities(int seed)
    {
        var truth = KnownTracks.Of(
            200,
            frame => new Vec3(0.005 * (frame - 100), 0, 0),
            frame => new Vec3(0, 0.005 * (frame - 100), 0.02),
            frame => new Vec3(0.004 * (100 - frame), 0.004 * (100 - frame), -0.02));

        List<TrackEstimate> estimates = Track(Four, truth.SeenBy(new SimulatedDetector(Four, seed)));

        TrackAccuracy accuracy = truth.Evaluate(estimates, nearMetres: 0.012);
        Assert.Equal([0, 1, 2], accuracy.IdsByObject.Values.Select(ids => Assert.Single(ids)).Order());
        Assert.InRange(accuracy.Covered, 0.97, 1);
    }

    [Fact]
    public void Two_tracks_never_share_one_object()
    {
        // The second object flies into the first and is gone.
        var truth = new KnownTracks(Enumerable.Range(0, 150).SelectMany(frame => (TrackPoint[])
        [
            new(0, frame, default),
            .. frame < 50 ? [new(1, frame, new Vec3(0.004 * (50 - frame), 0, 0))] : Array.Empty<TrackPoint>(),
        ]));

        List<TrackEstimate> estimates = Track(Four, truth.SeenBy(new SimulatedDetector(Four, 1)));

        Assert.Equal(2, estimates.Count(estimate => estimate.Frame == 30));
        Assert.All(estimates.Where(estimate => estimate.Frame > 60).CountBy(e => e.Frame), rows =>
            Assert.Equal(1, rows.Value));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Clutter_alone_gives_no_track(int cameras)
    {
        CameraRig rig = cameras == 1 ? One : Four;
        var detector = new SimulatedDetector(rig, 1) { FalsePerCamera = 5 };

        Assert.Empty(Track(rig, Enumerable.Range(0, 2000).Select(frame => detector.Detect(frame, []))));
    }

    [Fact]
    public void One_camera_tracks_on_a_plane()
    {
        var truth = KnownTracks.Of(200, Circling);

        List<TrackEstimate> estimates = Track(One, truth.SeenBy(new SimulatedDetector(One, 1)), new(PlaneHeight: 0.1));

        TrackAccuracy accuracy = truth.Evaluate(estimates, NearMetres);
        Assert.Single(accuracy.IdsByObject[0]);
        Assert.InRange(accuracy.RmsMetres, 0, 0.004);
        Assert.InRange(accuracy.Covered, 0.97, 1);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(150, 2)]
    public void A_short_gap_is_bridged_and_a_long_one_ends_the_track(int gap, int tracks)
    {
        var frames = KnownTracks.Of(100 + gap, Circling).SeenBy(PerfectDetector(Four));
        frames.RemoveRange(50, gap);

        List<TrackEstimate> estimates = Track(Four, frames);

        Assert.Equal(tracks, estimates.DistinctBy(estimate => estimate.ObjectId).Count());
        Assert.Equal(tracks == 1 ? 100 + gap : 100, estimates.Count);
    }

    [Fact]
    public void With_one_view_left_the_covariance_grows_along_its_ray()
    {
        var frames = KnownTracks.Of(60, Circling).SeenBy(PerfectDetector(Four));
        foreach (FeatureFrame frame in frames[40..46])
            foreach (List<Feature> features in frame.ByCamera[1..]) features.Clear();

        PositionEstimate position = Track(Four, frames)[45].State.Position;

        Vec3 along = (position.Mean - Four.Cameras[0].Centre).Unit, across = along.Cross(Vec3.Up).Unit;
        Assert.True(along.Dot(position.Covariance * along) > 10 * across.Dot(position.Covariance * across));
        Assert.InRange((position.Mean - Circling(45)).Length, 0, 0.01);
    }

    [Fact]
    public void Velocity_converges_on_the_true_one()
    {
        var step = new Vec3(0.004, -0.002, 0.001);

        TrackEstimate last = Track(Four, KnownTracks.Of(80, frame => step * frame).SeenBy(PerfectDetector(Four)))[^1];

        Assert.InRange((last.State.Velocity - step).Length, 0, 1e-5);
    }

    [Fact]
    public void Estimates_stream_out_while_frames_still_come_in()
    {
        SimulatedDetector detector = new(Four, 1);
        int read = 0;
        var frames =
            Enumerable.Range(0, int.MaxValue).Select(frame => detector.Detect(read = frame, [Circling(frame)]));

        _ = new MultiObjectTracker(Four, new TrackerOptions()).Track(frames).First(estimate => estimate.Frame == 300);

        Assert.InRange(read, 300, 330);
    }

    [Fact]
    public void Features_under_the_least_area_are_ignored()
    {
        var frames = KnownTracks.Of(30, Circling).SeenBy(PerfectDetector(One));
        foreach (FeatureFrame frame in frames) frame.ByCamera[0][0] = frame.ByCamera[0][0] with { Area = 9 };

        Assert.Equal(30, Track(One, frames, new(MinArea: 9)).Count);
        Assert.Empty(Track(One, frames, new(MinArea: 10)));
    }

    [Fact]
    public void The_gate_measures_the_Mahalanobis_distance_to_the_ray()
    {
        CalibratedCamera camera = Four.Cameras[1];
        var shape = new Mat3(new(0.03, 0.01, 0), new(0, 0.01, 0.004), new(0.002, 0, 0.05));
        var position = new PositionEstimate(new Vec3(0.1, 0.2, 0), shape * shape.Transposed);
        Pixel pixel = camera.Project(new Vec3(0.16, 0.17, 0.02));
        var observation = new Observation(new CameraView(camera), default, pixel, noisePixels: 0);

        // Equation 13, at the point of the ray where its derivative is zero.
        (Mat3 precision, Vec3 from, Vec3 ray) =
            (position.Covariance.Inverse, camera.Centre - position.Mean, observation.Direction);
        Vec3 nearest = from - ray * (ray.Dot(precision * from) / ray.Dot(precision * ray));

        Assert.Equal(
            nearest.Dot(precision * nearest), new Innovation(position, observation).Distance2, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(4, 0.5)]
    [InlineData(1, 0)]
    public void The_body_axis_is_where_the_planes_of_the_slopes_cross(int cameras, double rise)
    {
        (CameraRig rig, Vec3 centre, Vec3 axis) =
            (cameras == 1 ? One : Four, new Vec3(0.3, 0.2, 0), new Vec3(0.6, -0.7, rise).Unit);
        List<Feature> Seen(CalibratedCamera camera)
        {
            (Pixel at, Pixel tip) = (camera.ProjectDistorted(centre), camera.ProjectDistorted(centre + axis * 0.002));
            return [new Feature(at, Slope: (tip.V - at.V) / (tip.U - at.U), Eccentricity: 3)];
        }

        var frames = Enumerable.Range(0, 20).Select(frame => new FeatureFrame(frame, [.. rig.Cameras.Select(Seen)]));

        Assert.InRange((Track(rig, frames, new(BodyAxis: true))[^1].BodyAxis!.Value - axis).Length, 0, 0.005);
    }

    private static FeatureFrame Without(FeatureFrame frame, Func<int, bool> isAbsent) => FeatureFrame.Of(
        frame.Number, [.. frame.ByCamera.Select((features, camera) => isAbsent(camera) ? null : features)]);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Cameras_that_drop_out_and_return_do_not_break_a_track(int absent)
    {
        var truth = KnownTracks.Of(400, Circling);
        var tracker = new MultiObjectTracker(Four, new TrackerOptions());
        var frames = truth.SeenBy(new SimulatedDetector(Four, 1))
            .Select(frame => Without(frame, camera => camera < absent && frame.Number is >= 50 and < 350));

        TrackAccuracy accuracy = truth.Evaluate(tracker.Track(frames), NearMetres);

        Assert.Equal(1, tracker.Objects);
        Assert.InRange(accuracy.Covered, 0.97, 1);
        Assert.Equal(absent == 3, tracker.Warnings().Any(warning => warning.Contains("z was held")));
        Assert.False(tracker.IsHoldingHeights);
    }

    [Fact]
    public void Frames_at_uneven_times_give_the_true_velocity()
    {
        var step = new Vec3(0.004, -0.002, 0);
        double Time(int frame) => frame + (frame % 2 == 0 ? 0.4 : -0.4);
        var frames = KnownTracks.Of(80, frame => step * Time(frame)).SeenBy(PerfectDetector(One));
        foreach (FeatureFrame frame in frames)
            frame.ElapsedFrames = Time((int)frame.Number) - Time((int)frame.Number - 1);

        Assert.InRange((Track(One, frames)[^1].State.Velocity - step).Length, 0, 1e-5);
    }
}
