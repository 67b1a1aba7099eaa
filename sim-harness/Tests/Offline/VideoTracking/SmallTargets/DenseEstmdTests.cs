using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

public class DenseEstmdTests
{
    [Theory]
    [InlineData(37, 19, (int)Polarity.Dark, 1, 1)]
    [InlineData(16, 21, (int)Polarity.Light, 2, 1)]
    [InlineData(5, 5, (int)Polarity.Both, 3, 1)]
    [InlineData(23, 14, (int)Polarity.Both, 2, 4)]
    [InlineData(33, 12, (int)Polarity.Dark, 2, 16)]
    public void Every_pixel_agrees_with_the_printed_equations(int width, int height, int kind, int threads, int holdMs)
    {
        var fast = new DenseEstmd(width, height, new Timing(1000.0 / holdMs), (Polarity)kind, threads);
        var plain = new ScalarEstmd(width, height, (Polarity)kind, holdMs);
        (double strongest, double worst) = (0, 0);
        foreach (Plane frame in Twinkling(width, height, 120))
        {
            TargetDetection? peak = fast.Step(frame);
            double[] expected = plain.Step(frame);
            strongest = Math.Max(strongest, expected.Max());
            worst = Math.Max(worst, expected.Zip(fast.Response.Values(), (a, b) => Math.Abs(a - b)).Max());
            if (peak is var (x, y, _)) Assert.Equal(expected.Max(), expected[(int)y * width + (int)x], 1e-4);
        }

        Assert.InRange(strongest, 0.01, 10);
        Assert.InRange(worst / strongest, 0, 1e-4);
    }

    [Fact]
    public void The_number_of_threads_changes_no_bit()
    {
        DenseEstmd one = new(41, 30, Timing.Paper, threads: 1), seven = new(41, 30, Timing.Paper, threads: 7);
        foreach (Plane frame in Twinkling(41, 30, 60))
        {
            Assert.Equal(one.Step(frame), seven.Step(frame));
            Assert.Equal(one.Response.Values(), seven.Response.Values());
        }
    }

    [Fact]
    public void A_still_picture_and_an_even_flicker_give_no_response()
    {
        Plane still = Twinkling(30, 20, 1).Single();
        DenseEstmd steady = new(30, 20, Timing.Paper, Polarity.Both);
        DenseEstmd flickering = new(30, 20, Timing.Paper, Polarity.Both);
        for (int frame = 0; frame < 100; frame++)
        {
            Assert.Null(steady.Step(still));
            Assert.Null(flickering.Step(Planes.Of(30, 20, (_, _) => frame / 10 % 2)));
        }
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(1000)]
    [InlineData(240)]
    [InlineData(59.94)]
    [InlineData(10)]
    public void At_any_rate_it_prefers_a_small_target_of_its_own_kind(double rate)
    {
        float Strongest(Polarity polarity, int rows, float luminance)
        {
            var timing = new Timing(rate);
            var estmd = new DenseEstmd(40, 21, timing, polarity);
            float strongest = 0;
            for (double x = 0; x < 30; x += 0.08 * timing.FrameMs)
            {
                Plane view = Planes.Of(40, 21, (_, _) => 0.5);
                for (int row = 0; row < rows; row++) SpotPainter.Gaussian.Draw(view, x, 10 - rows / 2 + row, luminance);
                strongest = Math.Max(strongest, estmd.Step(view)?.Response ?? 0);
            }

            return strongest;
        }

        float dark = Strongest(Polarity.Dark, 1, 0);
        Assert.InRange(dark, 0.001, 0.05);
        Assert.Equal(dark, Strongest(Polarity.Light, 1, 1), dark / 100);
        Assert.InRange(Strongest(Polarity.Dark, 1, 1), 0, dark * 0.9);
        Assert.InRange(Strongest(Polarity.Dark, 25, 0), 0, dark / 100);
    }

    [Fact]
    public void On_the_photographs_the_strongest_response_is_on_the_target()
    {
        foreach (string file in Directory.GetFiles(SharedData.Path("panoramas")))
        {
            var scenery = Scenery.Of(ImageFile.Read(file));
            (var estmd, var view, int hits) = (new DenseEstmd(60, 30, Timing.Paper), new Plane(60, 30), 0);
            for (int ms = 0; ms < 600; ms++)
            {
                double x = 5 + 0.08 * ms;
                scenery.Draw(view, 100);
                SpotPainter.Gaussian.Draw(view, x, 15, 0);
                if (estmd.Step(view) is TargetDetection peak && ms >= 100 && double.Hypot(peak.X - x, peak.Y - 15) <= 4)
                    hits++;
            }

            Assert.True(hits >= 0.95 * 500, $"{file}: {hits} of 500");
        }
    }

    [Fact]
    public void Luminance_is_luma_in_every_column()
    {
        var image = new RgbImage(23, 3);
        new Random(1).NextBytes(image.Pixels);

        float[] luminance = new EyeOptics(new Sampling(23, 1, 0), new Sampling(3, 1, 0)).Look(image).Values();

        Assert.All(image.Pixels.Chunk(3).Zip(luminance), pair => Assert.Equal(
            (0.299 * pair.First[0] + 0.587 * pair.First[1] + 0.114 * pair.First[2]) / 255, pair.Second, 1e-6));
    }

    [Fact]
    public void The_blur_has_its_width_at_half_height_and_samples_know_their_place()
    {
        var image = new RgbImage(45, 39);
        image.Pixels.AsSpan(3 * (19 * 45 + 22), 3).Fill(255);
        var optics = new EyeOptics(new Sampling(45, 3, blur: 6), new Sampling(39, 3, blur: 6));

        Plane view = optics.Look(image);

        Assert.Equal((15, 13), (view.Width, view.Height));
        Assert.Equal(new TargetDetection(22, 19, view[7, 6]), optics.InPicture(view.Peak()!.Value));
        Assert.Equal(0.5, view[8, 6] / view[7, 6], 1e-3);
        Assert.Equal(0.5, view[7, 5] / view[7, 6], 1e-3);
    }

    /// <summary>A random picture in which a few pixels change each frame, up to the very edges.</summary>
    private static IEnumerable<Plane> Twinkling(int width, int height, int frames)
    {
        var random = new Random(width);
        Plane plane = Planes.Of(width, height, (_, _) => random.NextDouble());
        for (int frame = 0; frame < frames; frame++)
        {
            yield return plane;
            for (int i = 0; i <= width * height / 400; i++)
                plane[random.Next(width), random.Next(height)] = random.NextSingle();
        }
    }
}
