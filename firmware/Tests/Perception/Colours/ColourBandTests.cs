using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Colours;

public class ColourBandTests
{
    private readonly TestSetup _setup = new((Setting.TargetColours, 1));
    private readonly ColourBand _band = new();

    [Theory]
    [InlineData(3, 1, 0)]
    [InlineData(93, 1, 0)]
    [InlineData(40, 0.25f, 0)]
    [InlineData(61, 3, 0)]
    [InlineData(30, 1.5f, 5)]
    [InlineData(30, 1.5f, -5)]
    public void It_stops_on_the_target_wherever_that_stands(float column, float depthM, float knockPx)
    {
        _setup.KnockPx = knockPx;

        Assert.True(Scan(_setup.Target(column, depthM), _setup.Look.First));
        float reachPx = 2 + (_setup.Camera.TargetWidthPxM / depthM / 2);
        Assert.All(Enumerable.Range(0, ColourBand.Pairs).Where(pair => _band.Scores[pair] > 0),
            pair => Assert.Equal(column, (2 * pair) + 1, reachPx));
    }

    [Theory]
    [InlineData(74, 104, 201)]
    [InlineData(41, 240, 110)]
    [InlineData(145, 54, 34)]
    [InlineData(150, 200, 220)]
    [InlineData(30, 128, 128)]
    [InlineData(230, 128, 128)]
    public void It_finds_any_colour_and_not_the_others(int y, int u, int v)
    {
        var colour = new Colour();
        colour.Set(y, u, v, 14);

        Assert.True(Scan(_setup.Target(48, 1, upper: new Yuv(y, u, v)), colour));
        Assert.False(Scan(_setup.Target(48, 1, upper: new Yuv(255 - y, 256 - u, 256 - v)), colour));
    }

    [Fact]
    public void Grey_clutter_and_the_colour_high_on_a_wall_are_nothing() =>
        Assert.False(Scan(Picture.Stripes().Paint(30, 50, 10, 35, _setup.Lower), _setup.Look.First));

    private bool Scan(Picture picture, Colour colour) => _band.Scan(
        picture.Frame(new Random(1)), colour, (int)_setup.Camera.CalibratedHorizonRow, ColourBand.ManyRows, 0);
}
