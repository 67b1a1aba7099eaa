using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Motion;

public class MotionDetectorTests
{
    private const float DepthM = 1.7f;

    private readonly TestSetup _setup = new((Setting.TargetColours, 0));
    private readonly TestVision _vision;

    public MotionDetectorTests() => _vision = new TestVision(_setup);

    [Theory]
    [InlineData(30, 128, 128, 100)]
    [InlineData(30, 128, 128, 250)]
    [InlineData(225, 128, 128, 100)]
    [InlineData(60, 170, 90, 65)]
    public void A_look_is_learned_from_what_moves_and_not_from_what_stands(int y, int u, int v, int frameMs)
    {
        float column = 40;
        Picture Next() => _setup.Target(
            column += 2, DepthM, _setup.Target(20, DepthM, upper: new(0, 90, 90)), new Yuv(y, u, v));

        Assert.NotNull(Stare(Next, frameMs).FirstOrDefault(seen => seen.Zone == Zone.Motion));

        // Only a look that was learned can be followed.
        Measurements followed = _vision.See(Next(), _setup.Expecting(column - 1, DepthM));
        Assert.Equal(Zone.Fovea, followed.Zone);
        Assert.Equal(column, (float)followed.Column / Measurements.StepsPerPixel, 1.5f);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.5f)]
    public void A_still_scene_gives_no_response_even_while_the_robot_creeps_round(float slidePx)
    {
        float slid = 0;
        Picture Next() => _setup.Target(30 + (slid += slidePx), DepthM, Picture.Stripes(slid), new Yuv(30));

        Assert.DoesNotContain(Stare(Next, 100, slidePx), seen => seen.MotionResponse != 0);
    }

    [Fact]
    public void A_leg_that_walks_by_is_too_tall()
    {
        float column = 30;
        Picture Next() => _setup.Box(column += 2, column + 5, DepthM, colour: new Yuv(30), heightMm: 800);

        Assert.DoesNotContain(Stare(Next, 100), seen => seen.Zone != Zone.None);
    }

    private IEnumerable<Measurements> Stare(Func<Picture> next, int frameMs, float slidePx = 0)
    {
        VisionPrior prior = _setup.Prior();
        (prior.ElapsedMs, prior.SlidePx) = (frameMs, slidePx);
        return Enumerable.Range(0, 10).Select(_ => _vision.See(next(), prior, staring: true));
    }
}
