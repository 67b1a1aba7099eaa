using BioTrack.Core.Common;
using BioTrack.Core.Perception.Motion;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception;

/// <summary>What the eye measures besides the target: boxes, strangers and its own slip.</summary>
public class SurroundingsTests
{
    private readonly Kit _kit = new();

    private int[] Ranged =>
        [.. _kit.Values.BoxRanges.Where(steps => steps != 0)];

    [Theory]
    [InlineData(0.2f)] // Its top is beyond the frame.
    [InlineData(0.5f)]
    [InlineData(1)]
    [InlineData(2.5f)]
    public void A_box_is_ranged(float depthM)
    {
        ScanBoxes(_kit.Box(32, 64, depthM));

        Assert.NotEmpty(Ranged);
        Assert.All(
            Ranged, steps => Assert.Equal(depthM, (float)steps / Field.BoxStepsPerMetre, 0.02f + (0.05f * depthM)));
        Assert.All(Enumerable.Range(0, Field.Sectors).Where(sector => _kit.Values.BoxRanges[sector] != 0),
            sector => Assert.InRange(_kit.Values.BoxColumns[sector], 32, 63));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(24, 25)]
    [InlineData(48, 50)]
    [InlineData(96, 100)]
    public void The_obstacle_share_is_that_of_the_horizon(int widthPx, int percent)
    {
        ScanBoxes(_kit.Box(0, widthPx, 1));

        Assert.Equal(percent, _kit.Values.ObstacleShare);
    }

    [Fact]
    public void The_colour_on_a_wall_is_no_box()
    {
        ScanBoxes(new Picture().Paint(32, 64, 20, _kit.CameraModel.HorizonRow, _kit.BoxColour));

        Assert.Empty(Ranged);
    }

    [Fact]
    public void The_target_is_no_box()
    {
        ScanBoxes(_kit.Target(48, 30));

        Assert.Equal(0, _kit.Values.ObstacleShare);
    }

    [Theory]
    [InlineData(0.3f, 48)]
    [InlineData(0.5f, 64)]
    public void A_stranger_of_any_colour_is_ranged_by_its_foot(float depthM, int column)
    {
        ScanStrangers(Stranger(depthM, column), 0, 0);

        Assert.Equal(column, _kit.Values.StrangerColumn, 7f);
        Assert.Equal(depthM, (float)_kit.Values.StrangerDepth / Field.BoxStepsPerMetre, 0.04f);
    }

    [Fact]
    public void Neither_a_bare_floor_nor_the_target_nor_a_far_thing_is_a_stranger()
    {
        ScanStrangers(new Picture(), 0, 0);
        ScanStrangers(Stranger(0.4f, 48), 48, 12);
        ScanStrangers(Stranger(2, 48), 0, 0);

        Assert.Equal(0, _kit.Values.StrangerDepth);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 0.6f)]
    [InlineData(5.3f, -0.7f)]
    [InlineData(-12, 1)]
    public void Slip_is_how_much_further_the_picture_slid_than_the_wheels_say(float byWheelsPx, float slipPx)
    {
        MeasureSlip(Picture.Stripes(), Picture.Stripes(byWheelsPx + slipPx), byWheelsPx);

        Assert.Equal(slipPx, _kit.Values.SeenTurnError / 100f, 0.15f);
        Assert.InRange(_kit.Values.SeenTurnTrust, 50, 100);
    }

    [Fact]
    public void A_blank_wall_says_nothing_of_slip()
    {
        MeasureSlip(new Picture(), new Picture(), 1);

        Assert.Equal(0, _kit.Values.SeenTurnTrust);
    }

    private Picture Stranger(float depthM, int column)
    {
        float foot = _kit.CameraModel.HorizonRow + (_kit.CameraModel.FocalPx * _kit[Setting.CameraHeightMm] * 0.001f / depthM);
        var floor = new Picture();
        for (int row = _kit.CameraModel.HorizonRow; row < FrameFormat.Height; row += 2)
            floor.Paint(0, FrameFormat.Width, row, row + 1, new Yuv(150));
        return floor.Paint(column - 7, column + 7, 30, foot, new Yuv(40, 140, 110));
    }

    private void ScanBoxes(Picture picture)
    {
        var finder = new BoxDetector(_kit.CameraModel);
        finder.Configure(_kit.Settings.Values);
        finder.Scan(picture.Frame(new Random(1)), _kit.Values);
    }

    private void ScanStrangers(Picture picture, float targetColumn, float targetReachPx)
    {
        var finder = new UnknownObstacleDetector(_kit.CameraModel);
        finder.Configure(_kit.Settings.Values);
        finder.Scan(picture.Frame(new Random(1)), _kit.Values, targetColumn, targetReachPx);
    }

    private void MeasureSlip(Picture before, Picture after, float byWheelsPx)
    {
        var meter = new VisualYawEstimator(_kit.CameraModel);
        var noise = new Random(1);
        meter.Measure(before.Frame(noise), new VisionPrior(), _kit.Values);
        meter.Measure(after.Frame(noise), new VisionPrior { SlidePx = byWheelsPx, SlipSpreadPx = 1 }, _kit.Values);
    }
}
