using System.Numerics;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Sim.Tests.Simulator.World;

public class RoomRenderingTests
{
    private const int Side = 96;
    private const double FocalPx = 83.14;

    // Walls and floor of an even grey, 128.
    private const string Plain = "camera.noise = 0\nwalls.kind = \"plain\"\nwalls.colour = \"#808080\"\n";

    [Theory]
    [InlineData("", 0, 0, 60, 1, 0.06, 0)]
    [InlineData("camera.pitch_deg = 3\ncamera.knock_deg = 1", 4, 0, 60, 1, 0.06, 0)]
    [InlineData("camera.pitch_deg = -5\ncamera.roll_deg = 6", -5, 6, 60, 1, 0.06, 0)]
    [InlineData("camera.view_deg = 70\ncamera.pixel_aspect = 1.333", 0, 0, 70, 1.333, 0.06, 0)]
    [InlineData("camera.height_m = 0.09\ncamera.ahead_m = 0.05", 0, 0, 60, 1, 0.09, 0.05)]
    public void A_ball_shows_where_a_pinhole_puts_it(
        string toml, double pitchDeg, double rollDeg, double viewDeg, double aspect, double heightM, double aheadM)
    {
        (double sinPitch, double cosPitch) = Math.SinCos(double.DegreesToRadians(pitchDeg));
        (double sinRoll, double cosRoll) = Math.SinCos(double.DegreesToRadians(rollDeg));
        (double ahead, double left, double up) = (0.6 - aheadM, 0.2, 0.02 - heightM);
        (ahead, up) = ((ahead * cosPitch) - (up * sinPitch), (up * cosPitch) + (ahead * sinPitch));
        (left, up) = ((left * cosRoll) - (up * sinRoll), (up * cosRoll) + (left * sinRoll));
        double focalPx = 48 / Math.Tan(double.DegreesToRadians(viewDeg / 2));

        Vector2 seen = Centroid(Frame(toml, Toy("ball", 0.04, 0.6f, 0.2f)));
        Assert.Equal(48 - (focalPx * left / ahead), seen.X, 0.35);
        Assert.Equal(48 - (focalPx * aspect * up / ahead), seen.Y, 0.35);
    }

    [Fact]
    public void In_the_suite_s_conditions_both_renderers_draw_the_same_picture()
    {
        static byte[] Picture(string toml)
        {
            byte[] frame = new byte[2 * Side * Side];
            var world = new Simulation(TestScene.Scenario($"boxes.rows = 5\ncamera.noise = 0\n{toml}"), 4);
            world.TakeFrame(frame);
            return frame;
        }

        (byte[] ideal, byte[] room) = (Picture(""), Picture("camera.pitch_deg = 0.0001"));
        Assert.InRange(ideal.Zip(room, (first, second) => Math.Abs(first - second)).Average(), 0.01, 3);
    }

    [Fact]
    public void A_car_lies_below_the_horizon_with_its_roof_in_sight()
    {
        byte[] frame = Frame("", Toy("car", 0.04, 0.25f, 0));
        int top = Enumerable.Range(0, Side).First(y => Chroma(frame, 48, y) > 30);

        // The roof is 2 cm below the lens. Its far edge is about 0.27 m off, and its near one 0.21 m.
        Assert.Equal(48 + (0.02 * FocalPx / 0.27), top, 1.0);
    }

    [Fact]
    public void Automatic_exposure_holds_the_level_and_lags_behind_a_change()
    {
        const string Automatic = "camera.auto_exposure = true\ncamera.exposure_level = 110\n";
        Assert.Equal(64, Luma(Frame("light.level = 0.25"), 48, 20), 1.0);
        Assert.Equal(110, Luma(Frame(Automatic + "light.level = 0.25"), 48, 20), 1.0);

        Body box = TestScene.Box(-0.25f, 0);
        var scene = new TestScene(Plain + Automatic, box);
        List<float> levels = [];
        for (int frame = 0; frame < 20; frame++)
        {
            levels.Add(Luma(scene.Frame()!, 48, 94));
            box.Pose = box.Pose with { Position = new Vector2(0.25f, 0) };
            scene.Drive(0, 0, 100);
        }

        Assert.InRange(levels[1], levels[0] + 1, levels[^1] - 3);
    }

    [Fact]
    public void A_warm_lamp_tints_the_picture_and_white_balance_takes_that_out()
    {
        const string Warm = "light.colour = \"#ffe0c0\"\n";
        Assert.InRange(Yuv.At(Frame(Warm), 48, 20).Z, 136, 140);
        Assert.InRange(Chroma(Frame(Warm + "camera.white_balance = 1"), 48, 20), 0, 1.5);
    }

    [Fact]
    public void Vignetting_takes_its_fraction_of_the_light_in_the_corners()
    {
        byte[] frame = Frame("camera.vignetting = 0.36");
        Assert.Equal(128, Luma(frame, 48, 47), 1.0);
        Assert.Equal(128 * 0.8, Luma(frame, 0, 0), 1.5);
    }

    [Fact]
    public void Saturation_scales_the_chroma() => Assert.Equal(
        Chroma(Frame("", TestScene.Box(1, 0)), 48, 40) / 2,
        Chroma(Frame("camera.saturation = 0.5", TestScene.Box(1, 0)), 48, 40),
        1.0);

    [Fact]
    public void In_a_left_turn_a_rolling_shutter_slides_the_lower_rows_to_the_right()
    {
        var scene = new TestScene(Plain + "camera.readout_ms = 100\ncamera.exposure_ms = 0", TestScene.Box(0.6f, 0));
        scene.Drive(-1000, 1000, 500);
        scene.Robot.Pose = default;
        byte[] frame = scene.Frame()!;
        double slidePx = scene.Robot.TurnRate * 0.1 * FocalPx * (52 - 22) / Side;
        Assert.Equal(slidePx, Centroid(frame, 52..53).X - Centroid(frame, 22..23).X, 0.4);
    }

    [Fact]
    public void A_window_behind_a_box_darkens_its_face_the_floor_before_it_and_a_target_there()
    {
        const string Behind = "light.window = 1\nlight.elevation_deg = 30\n";
        const string Before = Behind + "light.azimuth_deg = 180";
        (byte[] backlit, byte[] lit) = (Frame(Behind, TestScene.Box(0.8f, 0)), Frame(Before, TestScene.Box(0.8f, 0)));
        Assert.True(Luma(backlit, 48, 40) < 0.4 * Luma(lit, 48, 40));

        // The shadow of 25 cm reaches 43 cm, to 27 cm from the lens, which is row 66.6.
        Assert.True(Luma(backlit, 48, 65) < 0.5 * Luma(backlit, 48, 68));
        Assert.Equal(Luma(lit, 48, 65), Luma(lit, 48, 68));

        Body target = TestScene.Target(0.25f, 0);
        Assert.True(
            Luma(Frame(Before, target, TestScene.Box(-0.11f, 0)), 48, 65) < Luma(Frame(Before, target), 48, 65));
    }

    [Fact]
    public void A_glossy_floor_mirrors_what_stands_on_it()
    {
        Assert.Equal(0, Chroma(Frame("", TestScene.Box(0.8f, 0)), 48, 70), 0.5);
        byte[] frame = Frame("floor.gloss = 0.2", TestScene.Box(0.8f, 0));
        Assert.Equal(0.2 * Chroma(frame, 48, 40), Chroma(frame, 48, 70), 1.5);
    }

    [Fact]
    public void Gloss_pales_a_target()
    {
        static float ChromaAt(float gloss)
        {
            Body ball = Toy("ball", 0.08, 0.4f, 0, $"target.gloss = {gloss}");
            return Chroma(Frame("", ball), 48, 49);
        }

        Assert.True(ChromaAt(1) < 0.92 * ChromaAt(0));
    }

    [Fact]
    public void Skirting_stands_on_the_floor_at_the_foot_of_the_wall()
    {
        byte[] frame = Frame("walls.skirting_m = 0.18\nwalls.skirting_colour = \"#ffffff\"");
        int[] white = [.. Enumerable.Range(0, Side).Where(y => Luma(frame, 48, y) > 240)];
        Assert.Equal((43, 49), (white[0], white[^1]));
    }

    [Theory]
    [InlineData("pitch_deg = 15, knock_deg = 10, roll_deg = 10, view_deg = 60")]
    [InlineData("pitch_deg = -3, view_deg = 100, pixel_aspect = 0.75")]
    [InlineData("pitch_deg = 5, view_deg = 100, roll_deg = -10")]
    [InlineData("pitch_deg = -15, view_deg = 30, pixel_aspect = 2, height_m = 0.2")]
    [InlineData("pitch_deg = 15, view_deg = 30, height_m = 0.02, ahead_m = 0.06")]
    public void Extreme_keys_give_a_picture_wherever_the_robot_drives(string camera)
    {
        Scenario scenario = TestScene.Scenario($$"""
            camera = { {{camera}}, barrel = 0.3, exposure_ms = 50, readout_ms = 100 }
            robot = { rock_deg = 5, turn_limit_dps = 3600, top_speed_mps = 2 }
            arena.size_m = 2.5
            target = { shape = "ball", start_distance_m = 0.5 }
            furniture = { bins = 1, chairs = 1 }
            floor = { kind = "tiles", gloss = 0.6, rugs = 3 }
            light = { window = 1, sill_m = 1, elevation_deg = 10 }
            bringup.teach = true
            """);
        var world = new Simulation(scenario, 1);
        var random = new SeededRandom(1, "duties");
        byte[] frame = new byte[2 * Side * Side];
        for (int step = 0; step < 40; step++)
        {
            world.Drive(random.Below(2001) - 1000, random.Below(2001) - 1000);
            world.Advance(300);
            world.TakeFrame(frame);
            Assert.InRange(frame.Where((_, at) => at % 2 == 1).Average(chroma => chroma), 60, 200);
        }
    }

    private static Body Toy(string shape, double heightM, float x, float y, string more = "")
    {
        TargetSpec spec = TestScene.Scenario(
            $"target.shape = \"{shape}\"\ntarget.height_m = {heightM}\ntarget.lower_colour = \"#ff4040\"\n"
            + $"target.upper_colour = \"same\"\n{more}").Target;
        Body toy = Toys.Build(BodyKind.Target, spec, 1);
        toy.Pose = new Pose(new Vector2(x, y), 0);
        return toy;
    }

    private static byte[] Frame(string toml, params Body[] bodies) => new TestScene(Plain + toml, bodies).Frame()!;

    private static float Luma(byte[] frame, int x, int y) => Yuv.At(frame, x, y).X;

    private static float Chroma(byte[] frame, int x, int y) =>
        ((Yuv.At(frame, x, y) - Yuv.Black) with { X = 0 }).Length();

    /// <summary>Of the colour in a grey picture.</summary>
    private static Vector2 Centroid(byte[] frame, Range? rows = null)
    {
        Vector3 sum = Vector3.Zero;
        foreach (int y in Enumerable.Range(0, Side).ToArray()[rows ?? Range.All])
            for (int x = 0; x < Side; x++)
                sum += new Vector3(x + 0.5f, y + 0.5f, 1) * Chroma(frame, x, y);
        return new Vector2(sum.X, sum.Y) / sum.Z;
    }
}
