using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception;

/// <summary>From the band through the fovea to the measurements.</summary>
public class TargetDetectorTests
{
    private const float Steps = Measurements.StepsPerPixel;

    public static MatrixTheoryData<int, float, float> Places => new([1, 2], [14.5f, 48, 77.3f], [0.4f, 1, 2]);

    [Theory]
    [MemberData(nameof(Places))]
    public void A_target_of_one_colour_or_two_is_found_and_measured(int colours, float column, float depthM)
    {
        var setup = new TestSetup((Setting.TargetColours, colours));

        AssertFinds(setup, setup.Target(column, depthM), column, depthM);
    }

    [Theory]
    [InlineData(0.25f)]
    [InlineData(0.4f)]
    [InlineData(0.5f)]
    [InlineData(1.2f)]
    public void A_glossy_ball_is_found(float depthM)
    {
        var setup = new TestSetup(
            (Setting.TargetColours, 1), (Setting.TargetHeightMm, 100), (Setting.TargetWidthMm, 100));
        float radiusPx = setup.Camera.TargetHeightPxM / depthM / 2;
        float row = setup.HorizonRow + (setup.Camera.FloorPxM / depthM) - radiusPx;
        Picture picture = new Picture().Disc(40, row, radiusPx, setup.Lower)
            .Disc(40 - (0.4f * radiusPx), row - (0.4f * radiusPx), 0.2f * radiusPx, new Yuv(250));

        AssertFinds(setup, picture, 40, depthM);
    }

    [Theory]
    [InlineData(0.3f)]
    [InlineData(0.6f)]
    [InlineData(1.2f)]
    public void A_car_that_is_lower_than_the_lens_is_found(float depthM)
    {
        var setup = new TestSetup(
            (Setting.TargetColours, 1), (Setting.TargetHeightMm, 45), (Setting.CameraHeightMm, 70));

        AssertFinds(setup, setup.Target(55, depthM), 55, depthM);
    }

    [Theory]
    [InlineData(1, 0.5f)]
    [InlineData(2, 0.6f)]
    [InlineData(1, 1.3f)]
    public void It_is_found_in_shade_and_in_sun(int colours, float light)
    {
        var setup = new TestSetup((Setting.TargetColours, colours));
        Picture picture =
            setup.Target(48, 0.8f, new Picture(128 * light), setup.Upper.Lit(light), setup.Lower.Lit(light));

        AssertFinds(setup, picture, 48, 0.8f);
    }

    [Theory]
    [InlineData(1, -5)]
    [InlineData(1, 5)]
    [InlineData(2, -4)]
    [InlineData(2, 4)]
    public void It_is_found_off_the_calibrated_horizon(int colours, float knockPx)
    {
        var setup = new TestSetup((Setting.TargetColours, colours)) { KnockPx = knockPx };

        AssertFinds(setup, setup.Target(48, 1), 48, 1);
    }

    [Theory]
    [InlineData(75)]
    [InlineData(133)]
    public void It_is_found_with_pixels_that_are_not_square(int aspectPercent)
    {
        var setup = new TestSetup((Setting.PixelAspectPercent, aspectPercent));

        AssertFinds(setup, setup.Target(60, 0.8f), 60, 0.8f);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(0.25f, 0)]
    [InlineData(1, 9)]
    [InlineData(1, -7)]
    public void No_single_geometric_cue_vetoes_a_good_colour(float widthFactor, float lowerPx)
    {
        var setup = new TestSetup((Setting.TargetColours, 1));

        Assert.NotEqual(Zone.None, new TestVision(setup).Search(Patch(setup, widthFactor, lowerPx)).Zone);
    }

    [Theory]
    [InlineData(1, 1, 0, 0.35f, (int)Rejection.Colour)]
    [InlineData(2, 1, 0, 1, (int)Rejection.SecondColour)]
    [InlineData(1, 2.6f, 0, 1, (int)Rejection.Shape)]
    [InlineData(1, 1, 9, 1, (int)Rejection.Position)]
    public void A_rejection_names_the_weakest_cue(int colours, float width, float lowerPx, float purity, int reason)
    {
        var setup = new TestSetup((Setting.TargetColours, colours), (Setting.AcceptPercent, 90));

        Measurements seen = new TestVision(setup).Search(Patch(setup, width, lowerPx, purity));

        Assert.Equal((Zone.None, (Rejection)reason), (seen.Zone, seen.CandidateRejection));
        Assert.Equal(48, seen.CandidateColumn, 4f);
    }

    [Fact]
    public void A_wall_in_its_colour_is_not_the_target()
    {
        var setup = new TestSetup((Setting.TargetColours, 1));
        Picture wall = setup.Box(10, 90, 2, colour: setup.Lower);

        Assert.Equal(Zone.None, new TestVision(setup).Search(wall).Zone);
    }

    [Theory]
    [InlineData(3, 0.8f)]
    [InlineData(-4, 1.25f)]
    public void The_fovea_measures_the_target_and_not_what_was_expected(float offPx, float depthFactor)
    {
        var setup = new TestSetup();
        VisionPrior prior = setup.Expecting(48 + offPx, 0.6f * depthFactor);

        Measurements seen = new TestVision(setup).See(setup.Target(48, 0.6f), prior);

        Assert.Equal(Zone.Fovea, seen.Zone);
        Assert.Equal(48, seen.Column / Steps, 1.5f);
        Assert.Equal(setup.Camera.TargetHeightPxM / 0.6f, seen.Height / Steps, 1.5f);
    }

    [Fact]
    public void A_half_hidden_target_is_placed_by_its_free_side_and_resembles_itself_less()
    {
        var setup = new TestSetup();
        var vision = new TestVision(setup);
        Measurements SeeHidden(float fraction) => vision.See(
            setup.Box(48 + ((0.5f - fraction) * setup.Camera.TargetWidthPxM / 0.6f), 96, 0.4f, setup.Target(48, 0.6f)),
            setup.Expecting(48, 0.6f));
        int whole = vision.Search(setup.Target(48, 0.6f)).Resemblance;

        Measurements seen = SeeHidden(0.5f);
        Assert.Equal(48, seen.Column / Steps, 2f);
        Assert.InRange(seen.Resemblance, 1, whole - 10);

        Assert.Equal(Zone.None, SeeHidden(1.1f).Zone);
    }

    /// <summary>A patch of the first colour, as high as the target at 0.8 m.</summary>
    private static Picture Patch(TestSetup setup, float widthFactor, float lowerPx, float purity = 1)
    {
        CameraModel camera = setup.Camera;
        float half = widthFactor * camera.TargetWidthPxM / 1.6f;
        float foot = setup.HorizonRow + lowerPx + (camera.FloorPxM / 0.8f);
        Yuv colour = new Yuv(setup.Lower.Y).Toward(setup.Lower, purity);
        return new Picture().Paint(48 - half, 48 + half, foot - (camera.TargetHeightPxM / 0.8f), foot, colour);
    }

    private static void AssertFinds(TestSetup setup, Picture picture, float column, float depthM)
    {
        var vision = new TestVision(setup);
        Measurements seen = vision.Search(picture);
        float heightPx = setup.Camera.TargetHeightPxM / depthM;
        Assert.Equal((Zone.Colour, Rejection.None), (seen.Zone, seen.CandidateRejection));

        // The first look is placed by a guess. The next starts from its result, and must measure well.
        float guessM = setup.Camera.TargetHeightPxM * Steps / seen.Height;
        seen = vision.See(picture, setup.Expecting(seen.Column / Steps, guessM));
        Assert.Equal(Zone.Fovea, seen.Zone);
        Assert.Equal(column, seen.Column / Steps, 1 + (0.12f * setup.Camera.TargetWidthPxM / depthM));
        Assert.Equal(heightPx, seen.Height / Steps, 0.7f + (0.15f * heightPx));
        Assert.Equal(
            setup.HorizonRow + (setup.Camera.TargetBottomPxM / depthM), seen.Bottom / Steps, 0.7f + (0.1f * heightPx));
    }
}
