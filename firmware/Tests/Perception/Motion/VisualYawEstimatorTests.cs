using BioTrack.Core.Common;
using BioTrack.Core.Perception.Motion;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Motion;

public class VisualYawEstimatorTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 0.6f)]
    [InlineData(5.3f, -0.7f)]
    [InlineData(-12, 1)]
    public void Slip_is_how_much_further_the_picture_slid_than_the_wheels_say(float byWheelsPx, float slipPx)
    {
        Measurements seen = Measure(Picture.Stripes(), Picture.Stripes(byWheelsPx + slipPx), byWheelsPx);

        Assert.Equal(slipPx, seen.YawError / 100f, 0.15f);
        Assert.InRange(seen.YawWeight, 50, 100);
    }

    [Fact]
    public void A_blank_wall_says_nothing_of_slip() =>
        Assert.Equal(0, Measure(new Picture(), new Picture(), 1).YawWeight);

    [Fact]
    public void Nor_does_a_turn_that_leaves_nothing_to_compare() =>
        Assert.Equal(0, Measure(Picture.Stripes(), Picture.Stripes(80), 80).YawWeight);

    private static Measurements Measure(Picture before, Picture after, float byWheelsPx)
    {
        var setup = new TestSetup();
        var estimator = new VisualYawEstimator();
        var noise = new Random(1);
        VisionPrior prior = setup.Prior();
        estimator.Measure(before.Frame(noise), prior, setup.Seen);
        (prior.SlidePx, prior.SlipSigmaPx) = (byWheelsPx, 1);
        estimator.Measure(after.Frame(noise), prior, setup.Seen);
        return setup.Seen;
    }
}
