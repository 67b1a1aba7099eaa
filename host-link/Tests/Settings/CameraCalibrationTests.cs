using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Tests.Settings;

/// <summary>Each test photographs a solid with a pinhole camera, and expects that camera's figures back.</summary>
public sealed class CameraCalibrationTests
{
    private const int ViewDeg = 60, LensHeightMm = 60, DistanceMm = 300;

    /// <summary>An outline in whole pixels is up to a pixel, or 3.6 mm, wrong at each edge.</summary>
    private const double RowTolerance = 1, LengthToleranceMm = 6;

    private static readonly double FocalPx = FrameFormat.Width / 2.0 / Math.Tan(double.DegreesToRadians(ViewDeg / 2));
    private static readonly byte[] Green = [120, 80, 70], Black = [20, 128, 128], Grey = [128, 128, 128];

    /// <summary>The colour at a point, or null outside. It takes millimetres to the right, up and ahead.</summary>
    private delegate byte[]? Solid(double right, double up, double ahead);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(5, 1)]
    [InlineData(-5, 1)]
    [InlineData(0, 4.0 / 3)]
    [InlineData(4, 3.0 / 4)]
    public void A_box_gives_the_horizon_the_pixel_aspect_and_its_length(double pitchDownDeg, double aspect)
    {
        CameraCalibration camera = Photograph(Box(lengthMm: 150, heightMm: 90), 90, pitchDownDeg, aspect).Calibrate();
        Assert.Equal(HorizonOf(pitchDownDeg, aspect), Horizon(camera), RowTolerance);
        Assert.Equal(Math.Round(100 * aspect), Value(camera, Setting.PixelAspectPercent));
        Assert.Equal(150, Value(camera, Setting.TargetWidthMm), LengthToleranceMm);
        Assert.Equal((0, 100), ColouredBand(camera));
        Assert.Empty(camera.Warnings);
    }

    [Theory]
    [InlineData(10, "down")]
    [InlineData(-10, "up")]
    public void A_camera_far_from_level_is_calibrated_with_a_warning(double pitchDownDeg, string direction)
    {
        CameraCalibration camera = Photograph(Box(150, 90), 90, pitchDownDeg).Calibrate();
        Assert.Equal(HorizonOf(pitchDownDeg), Horizon(camera), RowTolerance);
        Assert.Matches($"points (9|10|11)° {direction}", Assert.Single(camera.Warnings));
    }

    [Fact]
    public void A_ball_is_measured_at_its_middle()
    {
        static byte[]? Ball(double right, double up, double ahead) =>
            double.Hypot(double.Hypot(right, up - 60), ahead - DistanceMm - 60) < 60 ? Green : null;

        CameraCalibration camera = Photograph(Ball, heightMm: 120).Calibrate();
        Assert.Equal(HorizonOf(0), Horizon(camera), RowTolerance);
        Assert.Equal(100, Value(camera, Setting.PixelAspectPercent));
        Assert.Equal(120, Value(camera, Setting.TargetWidthMm), LengthToleranceMm);
    }

    [Fact]
    public void The_roof_of_a_car_lower_than_the_lens_is_not_taken_for_height()
    {
        CameraCalibration camera = Photograph(Box(lengthMm: 200, heightMm: 35), heightMm: 35).Calibrate();
        Assert.Equal(HorizonOf(0), Horizon(camera), RowTolerance);
        Assert.Equal(100, Value(camera, Setting.PixelAspectPercent));
    }

    [Fact]
    public void Dark_wheels_count_for_the_height_and_not_for_the_colours()
    {
        CameraCalibration camera = Photograph(Box(150, 90, wheelsMm: 27), heightMm: 90).Calibrate();
        Assert.Equal(HorizonOf(0), Horizon(camera), RowTolerance);
        Assert.InRange(ColouredBand(camera).Bottom, 25, 35);
        Assert.Equal(100, ColouredBand(camera).Top);
    }

    [Fact]
    public void A_wrong_distance_shows_as_an_unusual_aspect()
    {
        Shot shot = Photograph(Box(150, 90), 90);
        CameraCalibration camera = shot.Calibrate(shot.Placement with { DistanceMm = 500 });
        Assert.Contains("is unusual", Assert.Single(camera.Warnings));
    }

    [Fact]
    public void Measurements_that_cannot_be_right_are_refused_with_their_cause()
    {
        Shot shot = Photograph(Box(150, 90), 90);
        TargetPlacement good = shot.Placement;
        (TargetPlacement Placement, string Cause)[] cases =
        [
            (good with { Outline = good.Outline with { X = 0 } }, "edge of the frame"),
            (good with { Outline = good.Outline with { Height = int.MaxValue } }, "edge of the frame"),
            (good with { Outline = good.Outline with { Width = 5 } }, "Move the target nearer"),
            (good with { Outline = good.Outline with { Y = 10, Height = 25 } }, "does not hold the region's colours"),
            (good with { DistanceMm = 0 }, "distance must be"),
            (good with { DistanceMm = 3000 }, "camera.pixel_aspect_percent"),
            (good with { HeightMm = 9 }, "target's height"),
            (good with { ViewDeg = 180 }, "field of view"),
            (good with { CameraHeightMm = -60 }, "camera's height"),
            (good with { CameraAheadMm = 1000 }, "from the axle"),
            (good with { Outline = good.Outline with { Y = 58 } }, "nearer to level"),
        ];
        Assert.All(cases, bad =>
            Assert.Contains(bad.Cause, Assert.Throws<InputException>(() => shot.Calibrate(bad.Placement)).Message));
    }

    private static Solid Box(double lengthMm, double heightMm, double wheelsMm = 0) => (right, up, ahead) =>
        Math.Abs(right) > lengthMm / 2 || up > heightMm || ahead - DistanceMm > 0.4 * lengthMm ? null
        : up < wheelsMm ? Black
        : Green;

    private static double HorizonOf(double pitchDownDeg, double aspect = 1) =>
        (FrameFormat.Height / 2.0) - (aspect * FocalPx * Math.Tan(double.DegreesToRadians(pitchDownDeg)));

    private static double Value(CameraCalibration camera, int setting) =>
        camera.Changes.Single(change => change.Setting == setting).Value;

    private static double Horizon(CameraCalibration camera) =>
        Value(camera, Setting.HorizonRow) + (Value(camera, Setting.HorizonTrimPercent) / 100);

    private static (double Bottom, double Top) ColouredBand(CameraCalibration camera) =>
        (Value(camera, Setting.ColourBottomPercent), Value(camera, Setting.ColourTopPercent));

    /// <summary>The outline takes in pixels that the solid partly covers, as a person's would.</summary>
    private static Shot Photograph(Solid solid, int heightMm, double pitchDownDeg = 0, double aspect = 1)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(pitchDownDeg));
        byte[]? Trace(double x, double y)
        {
            double right = (x - (FrameFormat.Width / 2.0)) / FocalPx;
            double down = (y - (FrameFormat.Height / 2.0)) / (aspect * FocalPx);
            for (double ahead = DistanceMm; ahead < DistanceMm + 120; ahead += 2)
            {
                double along = ahead / (cos - (down * sin)), up = LensHeightMm - (along * (sin + (down * cos)));
                if (up >= 0 && solid(along * right, up, ahead) is { } colour) return colour;
            }

            return null;
        }

        byte[] frame = new byte[FrameFormat.Bytes];
        var covered = new List<(int X, int Y)>();
        for (int y = 0; y < FrameFormat.Height; y++)
        {
            for (int x = 0; x < FrameFormat.Width; x++)
            {
                byte[] yuv = Trace(x + 0.5, y + 0.5) ?? Grey;
                int at = (y * FrameFormat.RowBytes) + (2 * x);
                (frame[at], frame[at + 1]) = (yuv[0], yuv[1 + (x % 2)]);
                if ((Trace(x + 0.25, y + 0.25) ?? Trace(x + 0.75, y + 0.75)) is not null) covered.Add((x, y));
            }
        }

        (int left, int top) = (covered.Min(pixel => pixel.X), covered.Min(pixel => pixel.Y));
        var outline = new Region(
            left, top, covered.Max(pixel => pixel.X) + 1 - left, covered.Max(pixel => pixel.Y) + 1 - top);
        return new Shot(frame, new TargetPlacement(outline, DistanceMm, heightMm, ViewDeg, LensHeightMm));
    }

    private sealed record Shot(byte[] Frame, TargetPlacement Placement)
    {
        public CameraCalibration Calibrate(TargetPlacement? placement = null)
        {
            var inside = new Region(44, Placement.Outline.Y + (Placement.Outline.Height / 3), 8, 4);
            return CameraCalibration.From(Frame, placement ?? Placement, ColourCalibration.OfTarget(Frame, inside));
        }
    }
}
