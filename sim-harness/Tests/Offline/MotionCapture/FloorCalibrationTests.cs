using System.Text.Json;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>`arena calibrate` with marks on the floor alone.</summary>
public sealed class FloorCalibrationTests : IDisposable
{
    private static readonly Vec3[] Corners = [new(-1, -0.8, 0), new(1.1, -0.7, 0), new(0.9, 0.8, 0), new(-1, 0.7, 0)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static CalibratedCamera Camera(Vec3 centre, double focal, double k1 = 0) => CalibratedCamera.LookingAt(
        "top", 1280, 720, centre, default, new LensModel(focal, focal, new Pixel(639.5, 359.5)) { K1 = k1 });

    private static string[] Rows(CalibratedCamera camera, IEnumerable<Vec3> marks, int ySign = 1) =>
    [
        .. from mark in marks
           let pixel = camera.ProjectDistorted(mark)
           select $"top,{mark.X},{ySign * mark.Y},{mark.Z},{pixel.U:F0},{pixel.V:F0}",
    ];

    private CommandRun Calibrate(string[] rows, params string[] more)
    {
        File.WriteAllLines(folder["points.csv"], ["camera,x,y,z,u,v", .. rows]);
        return CommandRun.Of(
            ["arena", "calibrate", folder["points.csv"], "--size", "1280x720", "--out", folder["out.xml"], "--json",
                .. more]);
    }

    private CalibratedCamera Found => CalibrationXml.Read(folder["out.xml"]).Cameras[0];

    private static bool IsHeightAssumed(CommandRun run) =>
        run.Json.GetProperty("cameras")[0].GetProperty("height_assumed").GetBoolean();

    // Between the marks.
    private double WorstErrorM(CalibratedCamera camera, double z, int ySign = 1) => Enumerable.Range(0, 25)
        .Select(n => new Vec3((n % 5 - 2) * 0.45, (n / 5 - 2) * 0.35, z))
        .Max(point =>
        {
            Vec3 ray = Found.RayThrough(Found.Lens.Undistort(camera.ProjectDistorted(point))!.Value);
            return (Found.Centre + ray * ((z - Found.Centre.Z) / ray.Z) - point with { Y = ySign * point.Y }).Length;
        });

    [Theory]
    [InlineData(0, 0, 2.4, 700, 1)]
    [InlineData(0, 0, 4, 1500, -1)]
    [InlineData(0.05, -0.2, 3, 1000, 1)]
    [InlineData(0.5, -2.5, 2, 900, 1)]
    [InlineData(-2, 2, 2.5, 1300, -1)]
    public void Four_marks_place_everything_on_the_floor(double x, double y, double z, double focal, int ySign)
    {
        CalibratedCamera camera = Camera(new Vec3(x, y, z), focal);

        CommandRun run = Calibrate(Rows(camera, Corners, ySign));

        Assert.Equal(double.Hypot(x, y) < 1, IsHeightAssumed(run));
        Assert.DoesNotContain("unusual", run.Error);
        Assert.InRange(WorstErrorM(camera, z: 0, ySign), 0, 0.008);
        Assert.InRange(WorstErrorM(camera, z: 0.05, ySign), 0, 0.015);
        Assert.True(Found.Centre.Z > 1);
    }

    [Fact]
    public void The_height_of_a_camera_that_looks_straight_down_is_a_stated_guess_until_something_tells_it()
    {
        CalibratedCamera camera = Camera(new Vec3(0, 0, 2.4), focal: 700);
        Assert.Contains("--camera-height", Calibrate(Rows(camera, Corners)).Error);

        Assert.False(IsHeightAssumed(Calibrate(Rows(camera, Corners), "--camera-height", "2.4")));
        Assert.InRange(WorstErrorM(camera, z: 0.5), 0, 0.008);

        Assert.False(IsHeightAssumed(Calibrate(Rows(camera, [.. Corners, new Vec3(0.9, 0.5, 0.4)]))));
        Assert.Equal(2.4, Found.Centre.Z, tolerance: 0.1);
    }

    [Fact]
    public void More_marks_on_the_floor_measure_the_distortion()
    {
        CalibratedCamera camera = Camera(new Vec3(0, 0, 2), focal: 800, k1: -0.15);

        _ = Calibrate(Rows(camera, [.. Corners, .. Corners.Select(corner => corner * 0.45)])).Json;

        Assert.InRange(WorstErrorM(camera, z: 0), 0, 0.005);
    }

    [Fact]
    public void Four_marks_that_cannot_be_right_are_refused()
    {
        CalibratedCamera camera = Camera(new Vec3(0, 0, 2.4), focal: 900);
        string[] rows = Rows(camera, Corners);
        string Crossed(int mark, int pixel) =>
            string.Join(',', [.. rows[mark].Split(',')[..4], .. rows[pixel].Split(',')[4..]]);

        Calibrate(rows[..3]).AssertRefused("'top'", "has 3", "at least 4");
        Calibrate([.. rows[..3], rows[0]]).AssertRefused("has 3");
        Calibrate(Rows(camera, [.. Corners[..3], (Corners[0] + Corners[1]) / 2])).AssertRefused("one line");
        Calibrate([Crossed(0, 1), Crossed(1, 0), .. rows[2..]]).AssertRefused("swapped");
        Calibrate([.. Enumerable.Range(0, 4).Select(mark => Crossed(mark, (mark + 1) % 4))]).AssertRefused("swapped");
        Assert.False(File.Exists(folder["out.xml"]));
    }

    [Fact]
    public void One_camera_and_four_marks_are_enough_to_score_a_run()
    {
        var chase = KnownChase.WithClearCapture(folder["run.mcap"], "open");
        var rig = new CameraRig("", [Camera(new Vec3(0, -0.3, 4.6), focal: 760)]);
        var truth =
            new KnownTracks(chase.Points.Select(point => point with { Position = point.Position with { Z = 0.05 } }));
        BraidFolder.Write(folder["in"], rig, truth.SeenBy(new SimulatedDetector(rig, 1)));

        _ = Calibrate(Rows(rig.Cameras[0], Corners.Select(corner => corner * 2))).Json;
        _ = CommandRun.Of(
            "arena", "track", folder["in"], "--calibration", folder["out.xml"], "--height", "0.05",
            "--out", folder["tracks.csv"], "--json").Json;
        JsonElement score = CommandRun.Of("arena", "score", folder.Root, folder["tracks.csv"], "--fps", "25", "--json")
            .Json;

        double closestM = chase.Points.GroupBy(point => point.Frame, point => point.Position)
            .Min(both => (both.First() - both.Last()).Length);
        Assert.Equal(KnownChase.OffsetS, score.GetProperty("offset_s").GetDouble(), tolerance: 0.04);
        Assert.Equal(closestM, score.GetProperty("closest_m").GetDouble(), tolerance: 0.02);
    }
}
