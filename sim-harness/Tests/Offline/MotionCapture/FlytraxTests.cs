using System.Text;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public sealed class FlytraxTests : IDisposable
{
    private const double CreatedS = 1_700_000_000.25;

    // 1 mm to a pixel.
    private const string Circle = "physical_diameter_meters = 0.4\ncenter_x = 320\ncenter_y = 240\nradius = 200";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // One fly that walks to the right at 0.05 m/s, seen at 50 frames/s.
    private static IEnumerable<string> Lines(int stride = 1) =>
    [
        "# -- start of yaml config --", "# camera:", "#   model: Basler-1", "#   width: 640", "#   height: 480",
        "# created_at: \"2023-11-14T23:13:20.250000001+01:00\"",
        $"# csv_rate_limit: {(stride == 1 ? "~" : 50.0 / stride)}",
        .. Enumerable.Range(0, 30).Select(n => $"#   setting_{n}: 1"),
        "# -- end of yaml config --",
        "time_microseconds,frame,x_px,y_px,orientation_radians_mod_pi,central_moment,led_1,led_2,led_3",
        .. Enumerable.Range(0, 30).Select(n => n * stride)
            .Select(frame => $"{20_000 * frame},{5000 + frame},{200 + frame}.0,300.0,0.5,900,0,0,0"),
    ];

    private CommandRun Track(IEnumerable<string> lines, string calibration = Circle, string name = "circle.toml")
    {
        File.WriteAllLines(folder["flytrax.csv"], lines, Encoding.UTF8);
        return CommandRun.Of(
            "arena", "track", folder["flytrax.csv"], "--calibration", folder.Write(name, calibration), "--body-axis",
            "--out", folder["out.csv"], "--json");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Detections_become_a_track_in_metres_and_Unix_time_even_at_a_limited_rate(int stride)
    {
        Assert.Equal(50, Track(Lines(stride)).Json.GetProperty("fps").GetDouble(), tolerance: 0.01);

        string[] rows = File.ReadAllLines(folder["out.csv"])[1..];
        double[] last = [.. rows[^1].Split(',').Select(Convert.ToDouble)];
        int frames = 29 * stride;
        Assert.Equal((30, 0, 5000 + frames), (rows.Length, last[0], last[1]));
        Assert.Equal(CreatedS + frames / 50.0, last[2], tolerance: 1e-5);
        Assert.InRange(
            (new Vec3(last[3], last[4], last[5]) - new Vec3(0.001 * (frames - 120), 0.06, 0)).Length, 0, 1e-4);
        Assert.Equal(0.05, last[6], tolerance: 0.001);
        Assert.Equal(0.5, Math.Atan2(last[^2], last[^3]), tolerance: 0.001);
    }

    [Fact]
    public void A_file_saved_again_by_a_spreadsheet_reads_the_same()
    {
        _ = Track(Lines()).Json;
        string expected = File.ReadAllText(folder["out.csv"]);

        _ = Track(Lines().Select(line => line.StartsWith('#')
            ? $"\"{line.Replace("\"", "\"\"")}\";;;;;;;;"
            : line.Replace(',', ';').Replace('.', ','))).Json;

        Assert.Equal(expected, File.ReadAllText(folder["out.csv"]));
    }

    [Fact]
    public void What_does_not_fit_is_refused_with_the_cause()
    {
        const string xml = """
            <single_camera_calibration><cam_id>top</cam_id><resolution>800 600</resolution>
            <calibration_matrix>100 0 -80 160; 0 -100 -60 120; 0 0 -1 2</calibration_matrix></single_camera_calibration>
            """;

        Track(Lines(), xml, "other.xml").AssertRefused("calibrated at 800 x 600", "640 x 480");
        Track(Lines(), Circle.Replace("radius", "r")).AssertRefused("circle.toml", "lacks radius");
        Track(Lines().Append("1,5001,left,2,,,0,0,0")).AssertRefused("line 70", "'left'");
        Track(["obj_id,frame,x,y"]).AssertRefused("no column x_px");
        Track(Lines().Where(line => !line.StartsWith('#'))).AssertRefused("circle.toml", "header");
        CommandRun.Of("arena", "track", folder["flytrax.csv"], "--out", folder["out.csv"])
            .AssertRefused("--calibration");
    }
}
