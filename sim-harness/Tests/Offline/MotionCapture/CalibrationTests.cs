using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;
using MathNet.Numerics.Distributions;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public sealed class CalibrationTests : IDisposable
{
    private static readonly CalibratedCamera Wide =
        (new CameraRing(3, 1, 2) { K1 = -0.25, FocalPixels = 500 }).ToRig().Cameras[1];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static Vec3[] Grid =>
        [.. Enumerable.Range(0, 49).Select(n => new Vec3((n % 7 - 3) * 0.3, (n / 7 - 3) * 0.3, n % 2 * 0.4))
            .Where(Wide.Sees)];

    private static string[] Rows(IEnumerable<Vec3> marks, double noisePixels = 0)
    {
        var random = new Random(1);
        double Click(double exact) => Normal.Sample(random, exact, noisePixels);
        return [.. marks.Select(m =>
            $"top,{m.X:F3},{m.Y:F3},{m.Z:F3}," +
            $"{Click(Wide.ProjectDistorted(m).U):F4},{Click(Wide.ProjectDistorted(m).V):F4}")];
    }

    private CommandRun Calibrate(IEnumerable<string> rows, string size = "640x480")
    {
        File.WriteAllLines(folder["points.csv"], ["camera,x,y,z,u,v", .. rows]);
        return CommandRun.Of(
            "arena", "calibrate", folder["points.csv"], "--size", size, "--out", folder["out.xml"], "--json");
    }

    [Fact]
    public void Exact_points_give_back_the_camera_and_its_lens()
    {
        var fit = Calibrate(Rows(Grid)).Json.GetProperty("cameras")[0];

        CalibratedCamera found = CalibrationXml.Read(folder["out.xml"]).Cameras[0];
        Assert.InRange(fit.GetProperty("dlt_rms_px").GetDouble(), 2, 20);
        Assert.InRange(fit.GetProperty("rms_px").GetDouble(), 0, 0.01);
        Assert.InRange((found.Centre - Wide.Centre).Length, 0, 0.001);
        Assert.Equal(-0.25, found.Lens.K1, tolerance: 0.002);
    }

    [Fact]
    public void Noisy_points_give_a_camera_that_is_right_between_them()
    {
        var fit = Calibrate(Rows(Grid, noisePixels: 0.5)).Json.GetProperty("cameras")[0];

        CalibratedCamera found = CalibrationXml.Read(folder["out.xml"]).Cameras[0];
        Assert.InRange(fit.GetProperty("rms_px").GetDouble(), 0.4, 0.9);
        Assert.All(
            Grid.Select(mark => new Vec3(0.8 * mark.X, 0.8 * mark.Y, 0.1)),
            between =>
                Assert.InRange(found.ProjectDistorted(between).DistanceTo(Wide.ProjectDistorted(between)), 0, 0.7));
    }

    [Fact]
    public void Points_that_cannot_fix_a_camera_are_refused()
    {
        Calibrate(Rows(Grid.Take(5))).AssertRefused("points.csv", "'top'", "at least 4 on the floor", "at least 6");
        Calibrate(Rows(Grid.Where(mark => mark.X == 0 && mark.Z == 0.4).Append(new Vec3(0.3, 0, 0.4))))
            .AssertRefused("degenerate", "one line");
        Calibrate(Grid.Select((m, n) => $"top,{m.X},{m.Y},{m.Z},{n},{n}")).AssertRefused("degenerate", "one line");
        Calibrate(Rows(Grid), size: "320x240").AssertRefused("outside an image of 320 x 240");
        Calibrate(Rows(Grid), size: "large").AssertRefused("--size");
        Assert.False(File.Exists(folder["out.xml"]));
    }

    [Fact]
    public void A_mistyped_point_is_named_by_its_line()
    {
        string[] rows = Rows(Grid);
        CommandRun With(double errorM) =>
            Calibrate([.. rows[..24], $"top,{Grid[24].X + errorM},{rows[24].Split(',', 3)[2]}", .. rows[25..]]);

        Assert.Empty(With(0).Error);
        Assert.Contains("warning: the point of 'top' on line 26", With(0.05).Error);
        With(0.5).AssertRefused("does not match", "line 26");
    }

    [Fact]
    public void The_points_are_not_overwritten_by_their_result()
    {
        string points = folder.Write("points.csv", "camera,x,y,z,u,v");

        CommandRun.Of("arena", "calibrate", points, "--out", points).AssertRefused("is an input");
    }

    [Fact]
    public void Undistorting_undoes_every_term_of_the_lens()
    {
        var lens = new LensModel(510, 490, new Pixel(330, 235)) { K1 = -0.3, K2 = 0.1, K3 = -0.01 };
        lens = lens with { P1 = 0.004, P2 = -0.003, Skew = 0.01 };
        var random = new Random(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            var ideal = new Pixel(640 * random.NextDouble(), 480 * random.NextDouble());
            Assert.InRange(lens.Undistort(lens.Distort(ideal))!.Value.DistanceTo(ideal), 0, 1e-6);
        }
    }

    [Fact]
    public void A_real_calibration_is_written_as_it_was_read()
    {
        CameraRig real = CalibrationXml.Read(SharedData.Path("arena/five-cameras.xml"));

        CalibrationXml.Write(folder["copy.xml"], real);

        Assert.Equal(5, real.Cameras.Count);
        Assert.Equal(real.Cameras.Select(Parts), CalibrationXml.Read(folder["copy.xml"]).Cameras.Select(Parts));
        static object Parts(CalibratedCamera c) => (c.Name, c.Width, c.Height, c.Matrix, c.Offset, c.Lens);
    }
}
