using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Target;

public class SightingModelTests
{
    [Theory]
    [InlineData(0.3f, 0, 100)]
    [InlineData(1, 0.4f, 100)]
    [InlineData(2.5f, -1, 100)]
    [InlineData(1, -0.4f, 133)]
    public void Exact_pixels_give_the_place_of_the_centre(float depthM, float leftM, int aspectPercent)
    {
        var setup = new TestSetup((Setting.PixelAspectPercent, aspectPercent));
        Sighting sighting = Measure(setup, depthM, leftM);

        Assert.Equal(MathF.Atan2(leftM, depthM), sighting.Direction, 0.005f);
        Assert.Equal(float.Hypot(depthM, leftM) + setup.Camera.TargetRadiusM, sighting.RangeM, 0.02f * depthM);
    }

    [Theory]
    [InlineData(0.4f, 3)]
    [InlineData(1, 3)]
    [InlineData(1, -3)]
    [InlineData(2, -2)]
    public void A_wrong_horizon_changes_the_range_little_and_is_itself_measured(float depthM, float knockPx)
    {
        var setup = new TestSetup { KnockPx = knockPx };
        Sighting sighting = Measure(setup, depthM, 0);

        // By the lower edge alone, three rows at 1 m would be an error of 40 to 150%.
        Assert.Equal(1, sighting.RangeM / (depthM + setup.Camera.TargetRadiusM), 0.15f);
        Assert.Equal(setup.HorizonRow, sighting.HorizonRow, 0.2f);
    }

    [Theory]
    [InlineData(0.5f)]
    [InlineData(1.5f)]
    public void A_target_seen_end_on_or_side_on_keeps_its_range(float widthFactor) => Assert.Equal(
        Measure(new TestSetup(), 1, 0).RangeM, Measure(new TestSetup(), 1, 0, widthFactor).RangeM, 0.1f);

    [Fact]
    public void A_far_range_is_less_sure_even_as_a_fraction()
    {
        Sighting near = Measure(new TestSetup(), 0.5f, 0), far = Measure(new TestSetup(), 2.5f, 0);

        Assert.True(far.RangeSigmaM / far.RangeM > 1.3f * near.RangeSigmaM / near.RangeM);
    }

    private static Sighting Measure(TestSetup setup, float depthM, float leftM, float widthFactor = 1)
    {
        static int Steps(float px) => (int)MathF.Round(px * Measurements.StepsPerPixel);
        CameraModel camera = setup.Camera;
        var horizon = new HorizonFilter(camera);
        horizon.Reset();
        var model = new SightingModel(setup.Settings, camera, new CameraPose(), horizon);
        model.Measure(
            Steps(camera.ColumnOf(depthM, leftM)), Steps(setup.HorizonRow + (camera.TargetBottomPxM / depthM)),
            Steps(camera.TargetHeightPxM / depthM), Steps(widthFactor * camera.TargetWidthPxM / depthM), 90, 1);
        return model.Sighting;
    }
}
