using System.Text;
using BioTrack.Files;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public sealed class CameraYamlTests : IDisposable
{
    private const string Ros = """
        image_width: 640
        image_height: 480
        camera_name: narrow_stereo
        camera_matrix:
          rows: 3
          cols: 3
          data: [510, 0, 330, 0, 505, 235, 0, 0, 1]
        distortion_model: plumb_bob
        distortion_coefficients:
          rows: 1
          cols: 5
          data: [-0.3, 0.1, 0.002, -0.003, 0.01]
        rectification_matrix:
          rows: 3
          cols: 3
          data: [1, 0, 0, 0, 1, 0, 0, 0, 1]
        """;

    private const string OpenCv = """
        %YAML:1.0
        ---
        calibration_time: "Mon 3 May"
        image_width: 640
        image_height: 480
        camera_matrix: !!opencv-matrix
           rows: 3
           cols: 3
           dt: d
           data: [ 5.1e+02, 0., 3.3e+02, 0.,
               5.05e+02, 235., 0., 0., 1. ]
        distortion_coefficients: !!opencv-matrix
           rows: 5
           cols: 1
           dt: d
           data: [ -3.e-01, 0.1, 2.e-03, -3.e-03, 0.01 ]
        """;

    private const string PythonLists = """
        imageSize: [640, 480]
        cameraMatrix: [[510, 0, 330], [0, 505, 235], [0, 0, 1]]
        dist_coeff: [[-0.3, 0.1, 0.002, -0.003, 0.01]]
        """;

    private const string RosTopic = """
        height: 480
        width: 640
        D: [-0.3, 0.1, 0.002, -0.003, 0.01]
        K: [510, 0, 330, 0, 505, 235, 0, 0, 1]
        R: [1, 0, 0, 0, 1, 0, 0, 0, 1]
        ---
        """;

    private static readonly LensModel Lens =
        new(510, 505, new Pixel(330, 235)) { K1 = -0.3, K2 = 0.1, P1 = 0.002, P2 = -0.003, K3 = 0.01 };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private CameraYaml Read(string text) => CameraYaml.Read(folder.Write("lens.yaml", text));

    [Theory]
    [InlineData(Ros)]
    [InlineData(OpenCv)]
    [InlineData(PythonLists)]
    [InlineData(RosTopic)]
    public void Each_form_gives_the_same_lens_however_it_is_saved(string text)
    {
        File.WriteAllText(
            folder["windows.YML"], text.Replace("\n  ", "\n\t").ReplaceLineEndings("\r\n"), Encoding.Unicode);

        Assert.All((CameraYaml[])[Read(text), CameraYaml.Read(folder["windows.YML"])], camera =>
            Assert.Equal((Lens, (640, 480), false), (camera.Lens, camera.Size!.Value, camera.Pose.HasValue)));
    }

    [Theory]
    [InlineData("equidistant", "0.05, -0.01, 0, 0")]
    [InlineData("rational_polynomial", "0.4, 0.02, 0, 0, 0, 0.7, 0.1, 0")]
    public void Other_models_of_distortion_are_matched(string model, string terms)
    {
        LensModel lens = Read(Ros.Replace("plumb_bob", model).Replace("-0.3, 0.1, 0.002, -0.003, 0.01", terms)).Lens;

        foreach (double r in (double[])[0.2, 0.5, 0.8])
        {
            (double angle, double r2) = (Math.Atan(r), r * r);
            double recorded = model == "equidistant"
                ? angle + 0.05 * Math.Pow(angle, 3) - 0.01 * Math.Pow(angle, 5)
                : r * (1 + 0.4 * r2 + 0.02 * r2 * r2) / (1 + 0.7 * r2 + 0.1 * r2 * r2);
            Assert.Equal(330 + 510 * recorded, lens.Distort(new Pixel(330 + 510 * r, 235)).U, tolerance: 0.5);
        }
    }

    [Theory]
    [InlineData("0, 0, 1]\ndistortion_model", "0, 1]\ndistortion_model", "line 4: camera_matrix has 8 numbers")]
    [InlineData("[510, 0, 330, 0, 505, 235, 0, 0, 1]", "[510, 0, 0, 0, 505, 0, 330, 235, 1]", "must be fx")]
    [InlineData("510", "wide", "'wide'")]
    [InlineData("plumb_bob", "omni", "line 8: distortion_model must be")]
    [InlineData("camera_matrix", "other", "no camera_matrix")]
    [InlineData("distortion_coefficients", "other", "no distortion_coefficients")]
    [InlineData("image_height: 480", "image_height: 480.5", "whole numbers")]
    [InlineData("image_height: 480", "image_height: 480\nImage_Height: 1", "twice")]
    [InlineData("image_height: 480", "image_height: [480", "not valid YAML")]
    [InlineData("[510, 0, 330, 0, 505, 235, 0, 0, 1]", "&all [*all, *all, *all]", "not a number")]
    public void A_faulty_file_is_refused_with_the_cause(string right, string wrong, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Ros.Replace(right, wrong))).Message);

    [Fact]
    public void A_lens_too_wide_to_match_and_nesting_without_end_are_refused()
    {
        string wide = Ros.Replace("plumb_bob", "equidistant").Replace("-0.3, 0.1", "0, 0").Replace("510", "200");

        Assert.Contains("cannot match", Assert.Throws<InputException>(() => Read(wide)).Message);
        Assert.Contains("nested", Assert.Throws<InputException>(() => Read($"a: {new string('[', 100_000)}")).Message);
    }

    [Fact]
    public void With_its_lens_known_four_marks_give_a_camera_its_true_pose()
    {
        var camera = CalibratedCamera.LookingAt("top", 640, 480, new Vec3(0.1, 0, 2.2), default, Lens);
        Vec3[] marks = [new(-1, -0.8, 0), new(1, -0.8, 0), new(1, 0.8, 0), new(-1, 0.8, 0)];
        File.WriteAllLines(folder["points.csv"], marks.Select(mark =>
            $"top,{mark.X},{mark.Y},0,{camera.ProjectDistorted(mark).U},{camera.ProjectDistorted(mark).V}")
            .Prepend("camera,x,y,z,u,v"));
        string lens = folder.Write("lens.yaml", Ros);
        CommandRun Calibrate(params string[] more) =>
            CommandRun.Of(["arena", "calibrate", folder["points.csv"], "--out", folder["out.xml"], .. more]);

        Assert.Empty(Calibrate("--lens", lens).Error);

        CalibratedCamera found = CalibrationXml.Read(folder["out.xml"]).Cameras[0];
        Assert.Equal(Lens, found.Lens);
        Assert.InRange((found.Centre - camera.Centre).Length, 0, 0.001);
        Calibrate("--lens", lens, "--size", "1280x720").AssertRefused("lens.yaml is for 640 x 480");
        Calibrate("--lens", $"top={lens}", "--lens", $"side={lens}").AssertRefused("'side'", "has no points");
    }

    [Fact]
    public void A_yaml_file_calibrates_tracking_given_a_pose_or_a_height()
    {
        var rig =
            new CameraRig("", [CalibratedCamera.LookingAt("narrow_stereo", 640, 480, Vec3.Up * 2, default, Lens)]);
        var truth = KnownTracks.Of(40, frame => new Vec3(0.02 * frame, 0.5, 0));
        BraidFolder.Write(folder["in"], rig, truth.SeenBy(new SimulatedDetector(rig, 1) { NoisePixels = 0 }));
        CommandRun Track(string yaml, params string[] more) => CommandRun.Of(
            ["arena", "track", folder["in"], "--calibration", folder.Write("a.yaml", yaml), "--out", folder["out.csv"],
                .. more]);
        void AssertTracks(CommandRun run)
        {
            Assert.True(run.ExitCode == 0, run.Error);
            Assert.InRange(truth.Evaluate(KnownTracks.ReadCsv(folder["out.csv"]), nearMetres: 0.005).Covered, 0.9, 1);
        }

        Track(Ros).AssertRefused("a.yaml", "not where the camera is", "--camera-height");
        AssertTracks(Track(Ros, "--camera-height", "2"));
        AssertTracks(Track($"{Ros}\nrvec: [{Math.PI}, 0, 0]\ntvec: [0, 0, 2]"));
    }

    [Fact]
    public void A_pose_turns_the_arena_into_the_frame_of_the_camera_as_in_OpenCV()
    {
        // A quarter turn about z takes the arena's x to the camera's y.
        CalibratedCamera camera = Read($"{Ros}\nrvec: [0, 0, {Math.PI / 2}]\ntvec: [0.2, 0, 2]").ToCamera(null);

        Assert.InRange(camera.Project(new Vec3(0.4, 0, 0)).DistanceTo(new Pixel(330 + 51, 235 + 101)), 0, 1e-9);
    }
}
