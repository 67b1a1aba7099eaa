using BioTrack.Core.Common;
using BioTrack.Core.Perception.Motion;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Motion;

public class EstmdTests
{
    private const int Horizon = 48;

    /// <summary>
    /// The packed stages round down. That may leave a channel this many of its 63 steps off, most of it from the
    /// adapted level, and a sum of three delayed ones this many of its 378.
    /// </summary>
    private const double ChannelSteps = 4, DelayedSteps = 14;

    /// <summary>Over a clip, the errors add up to at most this share of the responses.</summary>
    private const double ClipShare = 0.15;

    [Theory]
    [InlineData(10, 0)]
    [InlineData(250, 0)]
    [InlineData(10, 5)]
    [InlineData(250, -21)]
    public void The_packed_detector_follows_the_plain_one(int luma, int slideSteps)
    {
        var noise = new Random(luma);
        float slidePx = (float)slideSteps / Estmd.StepsPerPixel;
        AssertAlike(Enumerable.Range(0, 20).Select(tick =>
            (Mover(Picture.Stripes(tick * slidePx), 40 + (tick * (2.5f + slidePx)), 3, 4, luma).Frame(noise),
                tick == 0 ? 0 : slideSteps)));
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(2, 2, 0)]
    [InlineData(6, 2, 0)]
    [InlineData(2, 8, 0)]
    [InlineData(2, 2, 40)]
    public void No_lane_overflows_on_flickering_black_and_white(int widthPx, int heightPx, int mostSteps)
    {
        var dice = new Random(widthPx);
        byte[] Tiles(int tick)
        {
            // All black is 1, since a column of zeros reads as one that is not yet seen. Rests let adaptation recover.
            var picture = new Picture(tick % 40 < 20 ? 1 : 255);
            for (int left = 0; left < FrameFormat.Width && tick % 20 > 11; left += widthPx)
            {
                for (int top = Horizon - Estmd.RowsAboveHorizon; top < Horizon + 5; top += heightPx)
                    picture.Paint(left, left + widthPx, top, top + heightPx, new Yuv(dice.Next(2) == 0 ? 1 : 255));
            }

            return picture.Frame();
        }

        AssertAlike(Enumerable.Range(0, 80).Select(tick => (Tiles(tick), dice.Next(-mostSteps, mostSteps + 1))));
    }

    [Theory]
    [InlineData(10, 2.5f)]
    [InlineData(10, -2.5f)]
    [InlineData(250, 2.5f)]
    [InlineData(250, -2.5f)]
    public void The_strongest_response_is_on_a_dark_or_light_target(int luma, float speedPx)
    {
        // What is in the very first frame passes for background, and leaves a ghost there for a while.
        var estmd = new Estmd();
        estmd.See(Picture.Stripes().Frame(), Horizon, 0, 100);
        for (int tick = 0; tick < 12; tick++)
        {
            float column = 48 + (tick * speedPx);
            estmd.See(Mover(Picture.Stripes(), column, 3, 4, luma).Frame(), Horizon, 0, 100);
            if (tick >= 3) Assert.Equal(column, Strongest(estmd), 5f);
        }
    }

    [Fact]
    public void Small_is_preferred_to_large() => Assert.True(Total(3, 4) > 4 * Total(20, 30));

    [Fact]
    public void A_still_scene_gives_nothing() => Assert.Equal(0, Total(_ => Mover(Picture.Stripes(), 40, 3, 4, 10), 0));

    [Fact]
    public void Flickering_light_gives_far_less_than_a_target() =>
        Assert.True(Total(3, 4) > 4 * Total(tick => new Picture(tick % 2 == 0 ? 110 : 150), 0));

    [Theory]
    [InlineData(11)]
    [InlineData(-16)]
    public void A_turn_that_is_known_is_not_taken_for_motion(int slideSteps)
    {
        Picture Turning(int tick) =>
            Mover(Picture.Stripes(tick * slideSteps / 8f), 48 + (tick * slideSteps / 8f), 3, 4, 10);

        Assert.True(Total(Turning, 0) > 20 * Total(Turning, slideSteps));
    }

    [Fact]
    public void A_target_is_found_during_a_turn()
    {
        const int SlideSteps = -11;
        var estmd = new Estmd();
        for (int tick = 0; tick < 12; tick++)
        {
            float slidPx = tick * SlideSteps / 8f, column = 40 + (2.5f * tick) + slidPx;
            estmd.See(Mover(Picture.Stripes(slidPx), column, 3, 4, 10).Frame(), Horizon, SlideSteps, 100);
            if (tick >= 3) Assert.Equal(column, Strongest(estmd), 5f);
        }
    }

    [Theory]
    [InlineData(Estmd.Columns * 16)]
    [InlineData(short.MinValue)]
    public void A_turn_of_a_whole_view_leaves_no_memory(int slideSteps)
    {
        var estmd = new Estmd();
        for (int tick = 0; tick < 5; tick++)
            estmd.See(Mover(new Picture(), 40 + (3 * tick), 3, 4, 10).Frame(), Horizon, 0, 100);
        Assert.Contains(estmd.Responses, response => response > 0);

        estmd.See(Picture.Stripes().Frame(), Horizon, slideSteps, 100);

        Assert.All(estmd.Responses, response => Assert.Equal(0, response));
    }

    private static Picture Mover(Picture picture, float column, float widthPx, float heightPx, int luma) =>
        picture.Paint(
            column - (widthPx / 2),
            column + (widthPx / 2),
            Horizon + 1 - (heightPx / 2),
            Horizon + 1 + (heightPx / 2),
            new Yuv(luma));

    private static float Strongest(Estmd estmd) =>
        estmd.CentreOf(Array.IndexOf(estmd.Responses, estmd.Responses.Max()));

    private static int Total(float widthPx, float heightPx) =>
        Total(tick => Mover(new Picture(), 30 + (2.5f * tick), widthPx, heightPx, 60), 0);

    /// <summary>The sum of each frame's strongest response.</summary>
    private static int Total(Func<int, Picture> clip, int slideSteps)
    {
        var estmd = new Estmd();
        return Enumerable.Range(0, 12).Sum(tick =>
        {
            estmd.See(clip(tick).Frame(), Horizon, slideSteps, 100);
            return estmd.Responses.Max();
        });
    }

    private static void AssertAlike(IEnumerable<(byte[] Frame, int SlideSteps)> clip)
    {
        var packed = new Estmd();
        var plain = new PlainEstmd();
        double errors = 0, responses = 0;
        foreach ((byte[] frame, int slideSteps) in clip)
        {
            packed.See(frame, Horizon, slideSteps, 100);
            plain.See(frame, Horizon, (double)slideSteps / Estmd.StepsPerPixel);
            for (int column = 0; column < Estmd.Columns; column++)
            {
                double Bound(int way) => plain.Factors[column].Sum(pair =>
                    Math.Max(pair.Now + (way * ChannelSteps), 0) * Math.Max(pair.Delayed + (way * DelayedSteps), 0));
                Assert.InRange(packed.Responses[column], Bound(-1), Bound(1));
                errors += Math.Abs(packed.Responses[column] - plain.Response(column));
                responses += plain.Response(column);
            }
        }

        Assert.InRange(errors / responses, 0, ClipShare);
    }
}
