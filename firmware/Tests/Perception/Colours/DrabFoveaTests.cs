using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Colours;

public class DrabFoveaTests
{
    private readonly Blob _blob = new();

    [Theory]
    [InlineData(40, 48, 1.5f, 2)]
    [InlineData(40, 20.4f, 0.8f, -3)]
    [InlineData(220, 70.7f, 0.4f, 4)]
    public void It_finds_a_grey_target_from_a_guess_beside_it(int luma, float column, float depthM, float offPx)
    {
        TestSetup setup = Grey(luma);
        float heightPx = setup.Camera.TargetHeightPxM / depthM;

        Assert.InRange(Look(setup, setup.Target(column, depthM), column + offPx, 1.15f * heightPx), 0.7f, 1.01f);
        Assert.Equal(column, _blob.Column, 0.5f + (0.15f * heightPx));
        Assert.Equal(1, (_blob.Bottom - _blob.Top) / heightPx, 0.2f);
    }

    [Fact]
    public void Nothing_or_a_wall_or_another_grey_is_not_the_target()
    {
        TestSetup setup = Grey(40);
        Picture[] pictures =
            [new(), setup.Box(0, 96, 1, colour: setup.Lower), setup.Target(48, 1, upper: new Yuv(200))];

        Assert.All(pictures, picture => Assert.InRange(Look(setup, picture, 48, 7), 0, 0.3f));
    }

    [Fact]
    public void A_post_of_its_colour_and_width_resembles_it_less()
    {
        TestSetup setup = Grey(40);
        float post = Look(setup, setup.Box(43, 53, 1, colour: setup.Lower), 48, 7);

        Assert.True(post < 0.8f * Look(setup, setup.Target(48, 1), 48, 7));
    }

    private static TestSetup Grey(int luma) =>
        new((Setting.TargetColours, 1), (Setting.LowerY, luma), (Setting.LowerU, 128), (Setting.LowerV, 128));

    private float Look(TestSetup setup, Picture picture, float column, float heightPx) =>
        new DrabFovea(setup.Camera, setup.Look.First, _blob)
            .Look(picture.Frame(new Random(1)), column, heightPx, setup.HorizonRow, 1);
}
