using System.Globalization;
using BioTrack.Media;

namespace BioTrack.Sim.Tests.Cli.Robots;

/// <summary>`teach target --outline`, on a box of 150 x 90 mm that stands 300 mm before a lens of 60°.</summary>
public sealed class TeachCommandTests : IDisposable
{
    private const string Lock = "camera.lock_exposure";
    private const string Measured = "--distance-mm 300 --height-mm 90 --view-deg 60";
    private const int Zoom = 4, Side = 96 * Zoom;

    /// <summary>The picture's pixels for a millimetre of the box.</summary>
    private static readonly double Scale = Side / 2.0 / Math.Tan(Math.PI / 6) / 300;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(48, 100)]
    [InlineData(41, 100)]
    [InlineData(52, 133)]
    public void An_outline_in_a_zoomed_snapshot_calibrates_the_camera(int horizonRow, int aspectPercent)
    {
        string outline = DrawBox(horizonRow, aspectPercent / 100.0);
        Dictionary<string, int> printed = Printed($"{Teach(horizonRow)} --outline {outline} {Measured}");
        Assert.InRange(printed["camera.horizon_row"], horizonRow - 1, horizonRow + 1);
        Assert.Equal(aspectPercent, printed["camera.pixel_aspect_percent"]);
        Assert.InRange(printed["target.width_mm"], 142, 158);
        Assert.Equal((60, 33), (printed["camera.height_mm"], printed["camera.ahead_mm"]));
        Assert.DoesNotContain(Lock, printed);
    }

    [Fact]
    public void The_lens_of_another_chassis_is_placed_by_options()
    {
        Dictionary<string, int> printed =
            Printed($"{Teach()} --outline {DrawBox()} {Measured} --camera-height-mm 75 --camera-ahead-mm -20");
        Assert.Equal((75, -20), (printed["camera.height_mm"], printed["camera.ahead_mm"]));
        Assert.InRange(printed["camera.horizon_row"], 43, 45);
    }

    [Fact]
    public void A_robot_gets_what_is_printed_and_locks_its_exposure_for_the_target_alone()
    {
        using var robot = new ServedRobot("open");
        string teach = $"{Teach()} --outline {DrawBox()} {Measured}";
        Dictionary<string, int> Settings() => robot.Run("settings", "list", "--json").Json.GetProperty("rows")
            .EnumerateArray()
            .ToDictionary(row => $"{row.GetProperty("name")}", row => row.GetProperty("value").GetInt32());

        robot.Say(Words(Teach().Replace("target", "obstacle")));
        Assert.Equal(0, Settings()[Lock]);
        Assert.Contains($"{Lock} = 1", robot.Say(Words(teach)));
        Assert.Subset(Settings().ToHashSet(), Printed(teach).ToHashSet());
    }

    [Theory]
    [InlineData("target", "--outline 100,150,170,100", "--outline also needs --distance-mm, --height-mm, --view-deg")]
    [InlineData("target", "--camera-ahead-mm 10", "--camera-ahead-mm also needs --outline")]
    [InlineData("target", $"--outline 100,150,170 {Measured}", "X,Y,W,H")]
    [InlineData("target", $"--outline 300,150,170,100 {Measured}", "beyond the picture of 384 x 384")]
    [InlineData("target", $"--outline 0,150,170,100 {Measured}", "edge of the frame")]
    [InlineData("target", "--outline 100,150,170,100 --distance-mm 30 --height-mm 90 --view-deg 60", "not 30")]
    [InlineData("target", "--outline 100,150,170,100 --distance-mm 0.3 --height-mm 90 --view-deg 60", "'0.3'")]
    [InlineData("obstacle", $"--outline 100,150,170,100 {Measured}", "is for `teach target`")]
    public void Bad_measurements_are_refused_and_print_no_settings(string subject, string options, string cause)
    {
        DrawBox();
        CommandRun run = CommandRun.Of(Words($"{Teach().Replace("target", subject)} {options}"));
        run.AssertRefused(cause);
        Assert.Empty(run.Output);
    }

    private static string Teach(int horizonRow = 48) => $"teach target --region 172,{Zoom * horizonRow},40,40";

    private string[] Words(string command) => [.. command.Split(' '), "--snapshot", _folder["view.png"]];

    private Dictionary<string, int> Printed(string command)
    {
        CommandRun run = CommandRun.Of(Words(command));
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        return run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(" = "))
            .ToDictionary(pair => pair[0], pair => int.Parse(pair[1], CultureInfo.InvariantCulture));
    }

    /// <summary>Writes the snapshot of a lens 60 mm above the floor, and returns the outline.</summary>
    private string DrawBox(int horizonRow = 48, double aspect = 1)
    {
        (int width, int height) = ((int)(150 * Scale), (int)(90 * Scale * aspect));
        (int left, int top) = ((Side - width) / 2, (int)((Zoom * horizonRow) - (30 * Scale * aspect)));
        var image = new RgbImage(Side, Side);
        Array.Fill(image.Pixels, (byte)128);
        for (int y = top; y < top + height; y++)
            for (int x = left; x < left + width; x++)
                ((byte[])[30, 170, 50]).CopyTo(image.Pixels, 3 * ((y * Side) + x));
        ImageFile.WritePng(_folder["view.png"], image);
        return $"{left - 1},{top - 1},{width + 2},{height + 2}";
    }
}
