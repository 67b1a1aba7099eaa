using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Pose;

public class HorizonFilterTests
{
    private const float Variance = 3;

    private readonly Random _random = new(1);
    private readonly HorizonFilter _filter;
    private readonly float _calibrated;

    public HorizonFilterTests()
    {
        CameraModel camera = new TestSetup().Camera;
        (_filter, _calibrated) = (new HorizonFilter(camera), camera.CalibratedHorizonRow);
        _filter.Reset();
    }

    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    public void A_knock_in_mid_chase_is_followed(float knockPx)
    {
        Show(0, 0, 100);
        Assert.False(_filter.IsFarFromCalibration);

        Show(knockPx, 0, 50);
        Assert.Equal(_calibrated + knockPx, _filter.Row, 0.7f);
        Assert.True(_filter.IsFarFromCalibration);
    }

    [Theory]
    [InlineData(0.04f)]
    [InlineData(-0.04f)]
    public void Roll_is_learned_from_sightings_across_the_frame(float slope)
    {
        Show(2, slope, 150);

        Assert.Equal(slope, _filter.Slope, 0.012f);
        Assert.Equal(_calibrated + 2, _filter.Row, 0.5f);
    }

    [Fact]
    public void One_wild_measurement_moves_it_little()
    {
        Show(0, 0, 30);
        _filter.Update(CameraModel.MiddleColumn, _calibrated + 30, Variance);

        Assert.Equal(_calibrated, _filter.Row, 0.7f);
    }

    [Fact]
    public void What_a_false_track_taught_is_undone()
    {
        Show(2, 0.02f, 30);
        _filter.Keep();
        (float row, float slope, float variance) = (_filter.Row, _filter.Slope, _filter.RowVariance);
        Show(-6, -0.05f, 30);

        _filter.Revert();

        Assert.Equal((row, slope), (_filter.Row, _filter.Slope));
        Assert.True(_filter.RowVariance > variance);
    }

    [Fact]
    public void With_nothing_to_measure_its_variance_grows_but_not_for_ever()
    {
        float first = _filter.RowVariance;
        for (int second = 0; second < 3600; second++) _filter.Predict(1);

        Assert.InRange(_filter.RowVariance, first + 1, 36);
    }

    private void Show(float offsetPx, float slope, int frames)
    {
        for (; frames > 0; frames--)
        {
            float across = _random.Next(-40, 41), noise = _random.NextSingle() - 0.5f;
            _filter.Predict(0.1f);
            float row = _calibrated + offsetPx + (slope * across) + noise;
            _filter.Update(CameraModel.MiddleColumn + across, row, Variance);
        }
    }
}
