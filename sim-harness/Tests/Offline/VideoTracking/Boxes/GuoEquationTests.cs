using System.Numerics;
using BioTrack.Media;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Particles;
using Response = BioTrack.VideoTracking.Boxes.MotionDetectors.Response;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;

/// <summary>Expected values are worked out from equations 8 to 15 of Guo 2015.</summary>
public class GuoEquationTests
{
    [Theory, InlineData(1), InlineData(-1)]
    public void A_detector_gives_equation_12_with_the_sign_of_the_motion(int direction)
    {
        // A bar of 100 lights one column of photoreceptors and then the next. Delayed, the first reads 100 and the
        // second 0. Now, less the mean of two frames, they read -50 and 100. So R = 100 × 100 − (−50) × 0.
        var motion = new MotionDetectors(Bar(-3));
        motion.Add(Bar(45));
        motion.Add(Bar(45 + 3 * direction));

        Response strongest = motion.Respond(new Box(45, 45, 20, 20)).Where(response => response.Side == 3)
            .MaxBy(response => response.Output.Length());

        Assert.Equal(new Vector2(direction * 10_000, 0), strongest.Output);
    }

    [Fact]
    public void Photoreceptors_grow_with_rank_and_a_still_scene_is_silent()
    {
        var random = new Random(1);
        var motion = new MotionDetectors(Bar(45));
        var target = new Box(45, 45, 10, 40); // √400 = 20, so the ranks reach 15 and 25 from the centre.
        motion.Add(Bar(45));
        Assert.Empty(motion.Respond(target));

        for (int frame = 0; frame < 3; frame++)
        {
            var noise = new RgbImage(90, 90);
            random.NextBytes(noise.Pixels);
            motion.Add(noise);
        }

        List<Response> responses = motion.Respond(target);
        Assert.Equal([3, 5, 9], responses.Select(response => response.Side).Distinct());
        Assert.All(responses, response => Assert.Equal(
            Math.Max(Math.Abs(response.X - 45), Math.Abs(response.Y - 45)) switch { < 15 => 3, < 25 => 5, _ => 9 },
            response.Side));
    }

    [Fact]
    public void Equation_13_scales_the_strongest_output_to_kappa()
    {
        var field =
            new VelocityField([new(10, 10, 3, new(50, -100)), new(80, 80, 9, new(-400, 0))], new Box(10, 10, 60, 60));

        Assert.Equal(new Vector2(0.125f, -0.25f) * VelocityField.FastestPixels,
            field.Draw(new Box(10, 10, 8, 8), new Random(1)));
        Assert.Equal(Vector2.Zero, field.Draw(new Box(30, 30, 8, 8), new Random(1)));
    }

    [Theory, InlineData(14, 5, true), InlineData(14, 4, false), InlineData(16, 9, false)]
    public void Loss_needs_under_15_percent_valid_for_five_frames(int valid, int frames, bool lost)
    {
        var loss = new LossDetector();

        for (int frame = 0; frame < frames; frame++)
            loss.Update([.. Enumerable.Range(0, 100).Select(i => i < valid ? 1f : 0)]);

        Assert.Equal(lost, loss.IsLost);
    }

    [Theory, InlineData(1, 0.86f), InlineData(5, 0.3f), InlineData(50, 0.3f)] // 0.3 + 0.7 × 4/5, and then μ for ever.
    public void The_template_never_forgets_its_first_sample(int updates, float firstFraction)
    {
        var template = new AnchoredTemplate([1, 0]);

        for (int update = 0; update < updates; update++) template.Add([0, 1]);

        Assert.Equal(firstFraction, template.Fractions[0], 1e-5f);
        Assert.Equal(1 - firstFraction, template.Fractions[1], 1e-5f);
    }

    private static RgbImage Bar(int left)
    {
        var frame = new RgbImage(90, 90);
        for (int y = 0; y < frame.Height && left >= 0; y++)
            frame.Pixels.AsSpan(3 * (y * frame.Width + left), 9).Fill(100);
        return frame;
    }
}
