using System.Runtime.InteropServices;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Correlation;
using BioTrack.VideoTracking.Boxes.Particles;
using BioTrack.VideoTracking.Boxes.Scoring;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;

public class BoxTrackerTests
{
    [Theory]
    [InlineData("correlation", false), InlineData("correlation", true)]
    [InlineData("guo", false), InlineData("guo", true)]
    public void It_follows_a_target_in_colour_and_in_grey(string method, bool grey)
    {
        IBoxTracker tracker =
            Start(method, SyntheticScene.Frame(SyntheticScene.Walker(0), grey), SyntheticScene.Walker(0));

        foreach (Box target in Enumerable.Range(1, 25).Select(SyntheticScene.Walker))
        {
            Assert.InRange(tracker.Track(SyntheticScene.Frame(target, grey)).Overlap(target), 0.5f, 1);
            Assert.False(tracker.IsLost);
        }
    }

    [Theory, InlineData("correlation"), InlineData("guo")]
    public void It_reports_a_loss_and_finds_the_target_again_far_away(string method)
    {
        IBoxTracker tracker = Start(method, SyntheticScene.Frame(SyntheticScene.Walker(0)), SyntheticScene.Walker(0));
        for (int frame = 1; frame < 5; frame++) tracker.Track(SyntheticScene.Frame(SyntheticScene.Walker(frame)));
        for (int frame = 0; frame < 10; frame++) tracker.Track(SyntheticScene.Frame(null));
        Assert.True(tracker.IsLost);

        float whileLost = tracker.Confidence;
        Box[] found = [.. Enumerable.Range(48, 8)
            .Select(frame => tracker.Track(SyntheticScene.Frame(SyntheticScene.Walker(frame))))];

        Assert.InRange(tracker.Confidence - whileLost, 0.2f, 1);
        Assert.False(tracker.IsLost);
        Assert.InRange(found[^1].Overlap(SyntheticScene.Walker(55)), 0.5f, 1);
    }

    [Fact]
    public void A_box_that_sticks_to_a_pillar_is_flagged_and_finds_the_walker_beyond_it()
    {
        string sequence = SharedData.Path("sequences/Crossing");
        var truth = GroundTruth.Read(Path.Combine(sequence, "groundtruth_rect.txt"));
        RgbImage texture = ImageFile.Read(SharedData.Path("panoramas/noon_grass.jpg"));
        using FrameSource source = FrameSource.Open(sequence);
        Box middle = truth[40]!.Value;
        int left = (int)Math.Ceiling(middle.CentreX - middle.Width), width = (int)(2 * middle.Width);
        CorrelationTracker? tracker = null;
        List<(Box Box, bool IsLost)> rows = [];

        foreach (RgbImage frame in source.Frames())
        {
            for (int y = 0; y < frame.Height; y++)
            {
                texture.Pixels.AsSpan(3 * ((y + 100) * texture.Width + left), 3 * width)
                    .CopyTo(frame.Pixels.AsSpan(3 * (y * frame.Width + left)));
            }

            rows.Add(tracker is null ? default : (tracker.Track(frame), tracker.IsLost));
            tracker ??= new CorrelationTracker(frame, truth[0]!.Value);
        }

        Assert.True(rows[45].IsLost);
        Assert.False(rows[^1].IsLost);
        Assert.InRange(rows[^1].Box.Overlap(truth[rows.Count - 1]!.Value), 0.5f, 1);
    }

    [Theory, InlineData(1.02f, 1.02f), InlineData(0.985f, 0.985f), InlineData(1.015f, 0.99f)]
    public void The_box_follows_size_and_shape(float widthFactor, float heightFactor)
    {
        Box target = new(120, 80, 40, 40), found = target;
        var tracker = new CorrelationTracker(SyntheticScene.Frame(target), target);

        for (int frame = 0; frame < 25; frame++)
            found = tracker.Track(SyntheticScene.Frame(target = target.Scaled(widthFactor, heightFactor)));

        Assert.InRange(found.Overlap(target), 0.75f, 1); // A box that kept its size would have under 0.58.
    }

    [Theory, InlineData("correlation"), InlineData("guo")]
    public void Any_box_in_any_frame_gives_finite_boxes_centred_in_it(string method)
    {
        var random = new Random(1);
        foreach ((int width, int height) in new[] { (1, 1), (3, 200), (200, 3), (64, 48), (64, 48), (17, 19) })
        {
            var first = new Box(random.Next(width + 1), random.Next(height + 1), random.Next(2, 2 * width + 1),
                random.Next(2, 2 * height + 1));
            RgbImage Frame(bool blank)
            {
                var frame = new RgbImage(width, height);
                if (!blank) random.NextBytes(frame.Pixels);
                return frame;
            }

            IBoxTracker tracker = Start(method, Frame(blank: random.Next(2) == 0), first);
            for (int frame = 0; frame < 11; frame++)
            {
                Box box = tracker.Track(Frame(blank: frame % 3 == 2));
                Assert.InRange(box.CentreX, 0, width);
                Assert.InRange(box.CentreY, 0, height);
                Assert.InRange(box.Area, 0.1f, 1e6f);
            }
        }
    }

    [Fact]
    public void The_transform_is_the_discrete_Fourier_transform_and_inverts()
    {
        const int Side = 12, Channel = 5, Across = 7, Down = 2;
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, Side * Side * 32).Select(_ => random.NextSingle())],
            back = new float[values.Length];
        var fourier = new ChannelFourier(Side);
        ComplexVector[] spectrum = fourier.NewSpectrum();

        fourier.Forward(MemoryMarshal.Cast<float, ComplexVector>(values), spectrum);
        fourier.Inverse(spectrum, MemoryMarshal.Cast<float, ComplexVector>(back.AsSpan()));

        double Sum(Func<double, double> wave) => Enumerable.Range(0, Side * Side).Sum(cell =>
            values[cell * 32 + Channel] * wave(-Math.Tau * (Across * (cell % Side) + Down * (cell / Side)) / Side));
        ComplexVector vector = spectrum[2 * (Down * Side + Across)];
        Assert.Equal(Sum(Math.Cos), vector.Real[Channel], 1e-3);
        Assert.Equal(Sum(Math.Sin), vector.Imaginary[Channel], 1e-3);
        Assert.Equal(values, back, (float a, float b) => Math.Abs(a - b) < 1e-4f);
    }

    private static IBoxTracker Start(string method, RgbImage frame, Box box) =>
        method == "guo" ? new ParticleTracker(frame, box, seed: 1) : new CorrelationTracker(frame, box);
}
