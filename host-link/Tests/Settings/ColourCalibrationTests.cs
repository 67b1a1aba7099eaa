using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Tests.Settings;

public sealed class ColourCalibrationTests
{
    private static readonly byte[] Green = [120, 80, 70], Pink = [150, 150, 200], Grey = [90, 130, 126];
    private static readonly Region Thing = new(40, 40, 20, 20);

    private readonly byte[] _frame = [.. Enumerable.Repeat((byte)128, FrameFormat.Bytes)];

    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    [InlineData(14)]
    public void The_lower_colour_becomes_colour_1_even_with_a_rim_of_background(int upperRows)
    {
        Paint(Thing, Green);
        Paint(Thing with { Height = upperRows }, Pink);
        ColourCalibration taught = ColourCalibration.OfTarget(_frame, new Region(38, 39, 24, 22));
        Assert.Equal(
            [
                (Setting.TargetColours, 2), (Setting.LowerY, 120), (Setting.LowerU, 80), (Setting.LowerV, 70),
                (Setting.UpperY, 150), (Setting.UpperU, 150), (Setting.UpperV, 200),
            ],
            taught.Changes);
        Assert.Empty(taught.Warnings);
    }

    /// <summary>Shade scales luma and chroma alike, and a highlight adds white.</summary>
    [Theory]
    [InlineData(60, 104, 99)]
    [InlineData(180, 95, 88)]
    public void Neither_shade_nor_a_highlight_makes_a_second_colour(byte y, byte u, byte v)
    {
        Paint(Thing, Green);
        Paint(Thing with { Height = 8 }, [y, u, v]);
        Assert.Equal(
            [(Setting.TargetColours, 1), (Setting.LowerY, 120), (Setting.LowerU, 80), (Setting.LowerV, 70)],
            ColourCalibration.OfTarget(_frame, Thing).Changes);
        Assert.Contains((Setting.UpperY, (int)y), ColourCalibration.OfTarget(_frame, Thing, colours: 2).Changes);
    }

    [Fact]
    public void An_obstacle_may_fill_much_of_the_picture()
    {
        Paint(new Region(0, 0, 96, 70), Pink);
        ColourCalibration taught = ColourCalibration.OfObstacle(_frame, Thing);
        Assert.Equal([(Setting.ObstacleY, 150), (Setting.ObstacleU, 150), (Setting.ObstacleV, 200)], taught.Changes);
        Assert.Empty(taught.Warnings);
        Assert.Contains("outside the region", Assert.Single(ColourCalibration.OfTarget(_frame, Thing).Warnings));
    }

    [Fact]
    public void A_grey_or_mixed_region_draws_a_warning()
    {
        Paint(Thing, Grey);
        Assert.Contains("nearly grey", Assert.Single(ColourCalibration.OfObstacle(_frame, Thing).Warnings));
        Paint(Thing with { Width = 12 }, Green);
        Assert.Contains("other colours", Assert.Single(ColourCalibration.OfObstacle(_frame, Thing).Warnings));
    }

    [Theory]
    [InlineData(-1, 0, 5, 5)]
    [InlineData(92, 0, 5, 5)]
    [InlineData(1, 1, 5, int.MaxValue)]
    [InlineData(0, 0, 5, 1)]
    public void A_region_outside_the_frame_or_too_small_is_refused(int x, int y, int width, int height) =>
        Assert.Throws<InputException>(() => ColourCalibration.OfTarget(_frame, new Region(x, y, width, height)));

    private void Paint(Region region, byte[] yuv)
    {
        for (int y = region.Y; y < region.Y + region.Height; y++)
            for (int x = region.X; x < region.X + region.Width; x += 2)
                ((byte[])[yuv[0], yuv[1], yuv[0], yuv[2]]).CopyTo(_frame, (y * FrameFormat.RowBytes) + (2 * x));
    }
}
