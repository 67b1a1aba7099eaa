using System.Numerics;
using BioTrack.Media;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Sim.Tests.Simulator.World;

public class RenderingTests
{
    private const string Clean = "camera.noise = 0\n";
    private const int Side = 96;

    // 48 pixels over the tangent of 30°.
    private const double FocalPx = 83.14;

    [Fact]
    public void A_box_covers_the_pixels_that_a_pinhole_gives()
    {
        // Its near face is 1 m off, 30 cm wide and 25 cm high, and the camera is 6 cm up.
        (int X, int Y)[] red = Pixels(new TestScene(Clean, TestScene.Box(1.1f, 0)), TestScene.Red);
        Assert.Equal(48 - (0.15 * FocalPx), red.Min(pixel => pixel.X), 1.5);
        Assert.Equal(48 + (0.15 * FocalPx), red.Max(pixel => pixel.X) + 1, 1.5);
        Assert.Equal(48 - (0.19 * FocalPx), red.Min(pixel => pixel.Y), 1.0);
        Assert.Equal(48 + (0.06 * FocalPx), red.Max(pixel => pixel.Y) + 1, 1.0);
    }

    [Fact]
    public void A_target_to_the_left_shows_on_the_left_with_blue_above_yellow()
    {
        var scene = new TestScene(Clean, TestScene.Target(0.6f, 0.15f));
        (int X, int Y)[] yellow = Pixels(scene, TestScene.Yellow), blue = Pixels(scene, TestScene.Blue);
        Assert.Equal(48 - (FocalPx * 0.15 / 0.6), yellow.Average(pixel => pixel.X + 0.5), 1.5);
        Assert.True(blue.Average(pixel => pixel.Y) + 3 < yellow.Average(pixel => pixel.Y));
    }

    [Theory]
    [InlineData(1.2f, 0, true, false)]
    [InlineData(1.2f, 0.24f, false, false)]
    [InlineData(1.2f, 0.4f, false, true)]
    [InlineData(0.5f, 0, false, true)]
    public void The_picture_and_the_ground_truth_agree_on_what_a_box_hides(float x, float y, bool hidden, bool inView)
    {
        (Body target, Body box) = (TestScene.Target(x, y), TestScene.Box(0.8f, 0));
        var scene = new TestScene(Clean, target, box);
        var sight = new Sight(scene.Robot, target, [target, box], OpticsSpec.Ideal);
        sight.Update(10);
        Assert.Equal((hidden, inView), (sight.Hidden, sight.InView));
        Assert.Equal(hidden, new TestScene(Clean, box).Frame()!.SequenceEqual(scene.Frame()!));
    }

    [Theory]
    [InlineData(0.19f, 0, true)]
    [InlineData(0.21f, 0, false)]
    [InlineData(0.15f, 0.1f, false)]
    [InlineData(-0.15f, 0, false)]
    public void A_capture_is_within_20_cm_and_in_view(float x, float y, bool captured)
    {
        Body target = TestScene.Target(x, y);
        var sight = new Sight(new TestScene("", target).Robot, target, [target], OpticsSpec.Ideal);
        sight.Update(10);
        Assert.Equal(captured, sight.CapturedMs is not null);
    }

    [Fact]
    public void Noise_has_a_deviation_of_three() =>
        Assert.Equal(3, Math.Sqrt(new TestScene("").Frame()!.Average(level => Math.Pow(level - 128, 2))), 0.1);

    [Fact]
    public void Half_of_the_bad_frames_are_lost_and_half_are_torn()
    {
        var scene = new TestScene("camera.bad_frames = 0.1");
        byte[][] taken = [.. Enumerable.Range(0, 1000).Select(_ => scene.Frame()).OfType<byte[]>()];
        Assert.InRange(1000 - taken.Length, 30, 70);
        int torn = taken.Zip(taken.Skip(1)).Count(pair => pair.First.AsSpan().EndsWith(pair.Second.AsSpan(^Side)));
        Assert.InRange(torn, 30, 70);
    }

    [Fact]
    public void Light_drifts_within_its_bounds()
    {
        var scene = new TestScene(Clean + "camera.light_drift = 0.3");
        List<double> light = [];
        for (int second = 0; second < 100; second++)
        {
            scene.Drive(0, 0, 1000);
            light.Add(scene.Frame()![0] / 128.0);
        }

        Assert.InRange(light.Min(), 0.69, 0.8);
        Assert.InRange(light.Max(), 1.2, 1.31);
    }

    [Fact]
    public void A_barrel_lens_draws_the_edges_inward()
    {
        static int LeftEdge(string lens) =>
            Pixels(new TestScene(Clean + lens, TestScene.Box(1.1f, 0.35f)), TestScene.Red).Min(pixel => pixel.X);
        Assert.InRange(LeftEdge("camera.barrel = 0.08") - LeftEdge(""), 1, 4);
    }

    [Fact]
    public void Turning_blurs_an_edge()
    {
        static int MixedPixels(int exposureMs)
        {
            var scene = new TestScene($"{Clean}camera.exposure_ms = {exposureMs}", TestScene.Box(1.1f, 0));
            scene.Drive(-1000, 1000, 100);
            byte[] frame = scene.Frame()!;
            return Enumerable.Range(0, Side).Count(x => Yuv.At(frame, x, 45).X is > 90 and < 123);
        }

        Assert.InRange(MixedPixels(0), 0, 2);
        Assert.InRange(MixedPixels(50), 8, 20);
    }

    [Fact]
    public void A_panorama_lies_on_the_walls_above_its_horizon_and_on_the_floor_below()
    {
        var panorama = new RgbImage(64, 32);
        Array.Fill(panorama.Pixels, (byte)200, 0, panorama.Pixels.Length / 2);
        byte[] frame = new byte[2 * Side * Side];
        new Simulation(TestScene.Scenario(Clean), 1, new Backdrop(panorama, null)).TakeFrame(frame);
        Assert.Equal((200, 0), (Yuv.At(frame, 48, 10).X, Yuv.At(frame, 48, 90).X));
    }

    private static (int X, int Y)[] Pixels(TestScene scene, Paint paint)
    {
        byte[] frame = scene.Frame()!;
        Vector4 shaded = Yuv.Mix(Yuv.Black, Yuv.From(paint), 0.85f);
        return
        [
            .. from x in Enumerable.Range(0, Side)
               from y in Enumerable.Range(0, Side)
               where Vector4.Distance(Yuv.At(frame, x, y), shaded) < 35
               select (x, y),
        ];
    }
}
