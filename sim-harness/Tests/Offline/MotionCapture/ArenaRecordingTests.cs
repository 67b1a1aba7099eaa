using System.IO.Compression;
using System.Text;
using BioTrack.Media;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Simulation;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>`arena track` on each form that a recording takes, whole and faulty.</summary>
public sealed class ArenaRecordingTests : IDisposable
{
    // Camera a hangs 2 m above the origin and b 1 m to its side, both looking straight down.
    private const string Sample = """
        <multi_camera_reconstructor>
          <single_camera_calibration>
            <cam_id>a</cam_id>
            <calibration_matrix>100 0 -80 160; 0 -100 -60 120; 0 0 -1 2</calibration_matrix>
            <resolution>160 120</resolution>
          </single_camera_calibration>
          <single_camera_calibration>
            <cam_id>b</cam_id>
            <calibration_matrix>100 0 -80 60; 0 -100 -60 120; 0 0 -1 2</calibration_matrix>
            <resolution>160 120</resolution>
            <non_linear_parameters>
              <fc1>100</fc1><fc2>100</fc2><cc1>80</cc1><cc2>60</cc2><k1>0</k1>
            </non_linear_parameters>
          </single_camera_calibration>
        </multi_camera_reconstructor>
        """;

    private const string Detections = "in/data2d_distorted.csv";

    private readonly TempFolder folder = new();

    public ArenaRecordingTests()
    {
        CameraRig rig = CalibrationXml.Read(folder.Write("sample.xml", Sample));
        var truth = KnownTracks.Of(40, frame => new Vec3(0.02 * frame, 0.2, 0));
        BraidFolder.Write(
            folder["in"], rig, truth.SeenBy(new SimulatedDetector(rig, 1) { NoisePixels = 0.1, FalsePerCamera = 0 }));
    }

    public void Dispose() => folder.Dispose();

    private CommandRun Track(string input = "in", params string[] more) =>
        CommandRun.Of(["arena", "track", folder[input], "--out", folder["out.csv"], .. more]);

    private string Tracked(string input = "in")
    {
        CommandRun run = Track(input);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.InRange(KnownTracks.ReadCsv(folder["out.csv"]).Count, 30, 40);
        return File.ReadAllText(folder["out.csv"]);
    }

    private void Edit(string name, Func<string, string> change) =>
        folder.Write(name, change(File.ReadAllText(folder[name])));

    private void WriteImages(string camera, int frames, int firstU, int width = 160)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            var image = new RgbImage(width, 120);
            for (int v = 49; v <= 51; v++) image.Pixels.AsSpan(3 * (v * width + firstU + frame - 1), 9).Fill(200);
            ImageFile.WritePng(folder[$"video/{camera}/{frame}.png"], image);
        }

        folder.Write("video/calibration.xml", Sample);
    }

    [Fact]
    public void The_result_has_the_columns_of_Braid_in_metres_and_seconds()
    {
        string[] lines = Tracked().TrimEnd().Split('\n');

        Assert.Equal("obj_id,frame,timestamp,x,y,z,xvel,yvel,zvel,P00,P01,P02,P11,P12,P22,P33,P44,P55", lines[0]);
        double[] last = [.. lines[^1].Split(',').Select(Convert.ToDouble)];
        Assert.Equal(1000 + last[1] / 100, last[2], tolerance: 1e-6);
        Assert.InRange((new Vec3(last[3], last[4], last[5]) - new Vec3(0.02 * last[1], 0.2, 0)).Length, 0, 0.02);
        Assert.Equal(2, last[6], tolerance: 0.2);
    }

    [Fact]
    public void Rows_and_columns_may_come_in_any_order()
    {
        string expected = Tracked();
        string[] lines =
            [.. File.ReadLines(folder[Detections]).Select(line => string.Join(',', line.Split(',').Reverse()))];
        new Random(1).Shuffle(lines.AsSpan(1));
        File.WriteAllLines(folder[Detections], lines);

        Assert.Contains(lines, line => line.Contains("NaN"));
        Assert.Equal(expected, Tracked());
    }

    [Fact]
    public void Frames_without_a_timestamp_are_timed_from_the_others()
    {
        string expected = Tracked();
        Edit(Detections, text => text.Replace("1000.00", "NaN").Replace("1000.01", "").Replace("1000.20", "NaN"));

        Assert.Equal(expected, Tracked());
    }

    [Fact]
    public void A_matrix_that_projects_into_a_rectified_image_gives_the_same_camera()
    {
        // The rectified image is half the size, with its centre at (10, 0).
        string rectified = Sample.Replace("100 0 -80 60; 0 -100 -60 120", "50 0 -10 -30; 0 -50 0 0")
            .Replace("<k1>", "<fc1p>50</fc1p><fc2p>50</fc2p><cc1p>10</cc1p><cc2p>0</cc2p><k1>");

        CalibratedCamera camera = CalibrationXml.Read(folder.Write("rectified.xml", rectified)).Cameras[1];

        Assert.Equal(new Pixel(45, 50), camera.ProjectDistorted(new Vec3(0.3, 0.2, 0)));
    }

    [Fact]
    public void Gzipped_tables_and_a_braidz_read_as_the_folder_does()
    {
        string expected = Tracked();
        using (var packed = new GZipStream(File.Create(folder[$"{Detections}.gz"]), CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(folder[Detections]));
        File.Delete(folder[Detections]);
        ZipFile.CreateFromDirectory(folder["in"], folder["whole.braidz"]);

        // Braid puts a line of text before the archive.
        File.WriteAllBytes(folder["braid.braidz"], Prefixed("BRAIDZ file. This is a standard ZIP file.\n"u8.ToArray()));
        File.WriteAllBytes(folder["cut.braidz"], File.ReadAllBytes(folder["whole.braidz"])[..500]);

        Assert.All((string[])["in", "whole.braidz", "braid.braidz"], input => Assert.Equal(expected, Tracked(input)));
        Track("cut.braidz").AssertRefused("cut.braidz", "whole .braidz");

        byte[] Prefixed(byte[] text)
        {
            using var stream = new MemoryStream();
            stream.Write(text);
            ZipFile.CreateFromDirectory(folder["in"], stream);
            return stream.ToArray();
        }
    }

    [Fact]
    public void A_gzipped_table_that_is_cut_short_is_refused()
    {
        using var bytes = new MemoryStream();
        using (var packed = new GZipStream(bytes, CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(folder[Detections]));
        File.Delete(folder[Detections]);
        File.WriteAllBytes(folder[$"{Detections}.gz"], bytes.ToArray()[..^200]);

        Track().AssertRefused("data2d_distorted.csv.gz", "cut short");
    }

    [Fact]
    public void Files_saved_by_a_spreadsheet_and_Notepad_read_the_same()
    {
        string expected = Tracked();
        Edit(Detections, text => text.ToUpperInvariant().Replace(',', ';').Replace('.', ','));
        foreach (string file in Directory.GetFiles(folder["in"]))
            File.WriteAllText(file, File.ReadAllText(file).ReplaceLineEndings("\r\n"), Encoding.Unicode);

        Assert.Equal(expected, Tracked());
    }

    [Theory]
    [InlineData("0 -100 -60 120; 0 0 -1 2", "200 0 -160 120; 0 0 -1 2", "singular")]
    [InlineData("-80 60;", "-80 160;", "one place")]
    [InlineData("<cam_id>b", "<cam_id>c", "no camera 'b'")]
    [InlineData("<cam_id>b", "<cam_id>a", "two cameras named 'a'")]
    [InlineData("160 120<", "16 12<", "outside its 16 x 12 image")]
    [InlineData("-80 60;", "-80;", "line 9: <calibration_matrix> has 11 numbers")]
    [InlineData("-80 60;", "-80 NaN;", "'NaN'")]
    [InlineData("<fc1>100</fc1><fc2>100</fc2><cc1>80</cc1><cc2>60</cc2><k1>0",
        "<fc1>0</fc1><fc2>1</fc2><cc1>0</cc1><cc2>0</cc2><k1>1", "degenerate")]
    [InlineData("</multi_camera_reconstructor>", "", "not XML")]
    public void A_faulty_calibration_is_refused_and_spoils_no_earlier_result(string right, string wrong, string cause)
    {
        folder.Write("out.csv", "earlier");

        Track("in", "--calibration", folder.Write("bad.xml", Sample.Replace(right, wrong)))
            .AssertRefused("bad.xml", cause);

        Assert.Equal("earlier", File.ReadAllText(folder["out.csv"]));
    }

    [Fact]
    public void One_camera_that_was_moved_is_named_and_a_rig_whose_rays_never_meet_is_refused()
    {
        CameraRig rig = new CameraRing(3, 1.5, 2).ToRig();
        var truth = KnownTracks.Of(100, frame => new Vec3(0.3 + 0.002 * frame, 0.4, 0));
        BraidFolder.Write(folder["in"], rig, truth.SeenBy(new SimulatedDetector(rig, 1) { FalsePerCamera = 0 }));
        CameraRig Moved(params int[] which) => rig.With(rig.Cameras.Select((c, index) => !which.Contains(index) ? c
            : CalibratedCamera.LookingAt(
                c.Name, c.Width, c.Height, c.Centre, new Vec3(0.3 * index, 0.1, 0.5 - 0.4 * index), c.Lens)));

        CalibrationXml.Write(folder["in/calibration.xml"], Moved(0));
        Assert.Matches("^biotrack: warning: 'cam1'[^\n]*\n$", Track().Error);

        CalibrationXml.Write(folder["in/calibration.xml"], Moved(0, 2));
        Track().AssertRefused("calibration.xml", "does not match");
    }

    [Theory]
    [InlineData("7,3,1000.03,5,5,9", "camn 7")]
    [InlineData("0,3,1000.03,left,5,9", "'left'")]
    [InlineData("0,3.5,1000.03,5,5,9", "whole number")]
    public void A_faulty_row_is_named(string row, string cause)
    {
        Edit(Detections, text => text.Replace(BraidFolder.Header, $"{BraidFolder.Header}\n{row}"));

        Track().AssertRefused("data2d_distorted.csv, line 2", cause);
    }

    [Fact]
    public void The_detections_are_not_overwritten_by_their_result() =>
        CommandRun.Of("arena", "track", folder["in"], "--out", folder[Detections]).AssertRefused("is an input");

    [Fact]
    public void Image_folders_are_tracked_to_the_end_of_the_shortest()
    {
        WriteImages("a", 22, firstU: 80);
        WriteImages("B", 20, firstU: 30);

        Track("video").AssertRefused("--fps");
        Assert.Contains("ends first, after 20 frames", Track("video", "--fps", "10").Error);

        List<TrackPoint> track = KnownTracks.ReadCsv(folder["out.csv"]);
        Assert.Equal(20, track.Count);
        Assert.All(track, point =>
            Assert.InRange((point.Position - new Vec3(0.02 * point.Frame, 0.2, 0)).Length, 0, 0.005));
    }

    [Fact]
    public void Footage_that_is_missing_or_of_another_size_is_refused()
    {
        WriteImages("a", 2, firstU: 80);
        Track("video").AssertRefused("no video or image folder named 'b'");

        WriteImages("b", 2, firstU: 30, width: 100);
        Track("video").AssertRefused("calibrated at 160 x 120", "100 x 120");
    }
}
