using System.Numerics;
using BioTrack.Media;
using BioTrack.MotionCapture.Features;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

public class FeatureTests
{
    private const int Floor = 100;

    private static RgbImage Picture(Func<int, int, double> level)
    {
        var image = new RgbImage(96, 64);
        for (int at = 0; at < image.Pixels.Length; at++)
            image.Pixels[at] = byte.CreateSaturating(Math.Round(level(at / 3 % image.Width, at / 3 / image.Width)));
        return image;
    }

    private static RgbImage Empty() => Picture((_, _) => Floor);

    private static double Spot(int u, int v, int atU) => Math.Abs(u - atU) <= 2 && Math.Abs(v - 30) <= 2 ? 220 : Floor;

    [Theory]
    [InlineData(0.5, 80)]
    [InlineData(-2, -60)]
    public void An_ellipse_gives_its_centre_area_peak_slope_and_eccentricity(double slope, int contrast)
    {
        (double sin, double cos) = Math.SinCos(Math.Atan(slope));
        bool Inside(double u, double v) => double.Hypot((u * cos + v * sin) / 18, (v * cos - u * sin) / 6) <= 1;

        Feature feature = Assert.Single(
            new FeatureDetector(Empty()).Find(Picture((u, v) => Floor + (Inside(u - 40.3, v - 30.6) ? contrast : 0))));

        Assert.Equal(40.3, feature.Centre.U, tolerance: 0.15);
        Assert.Equal(30.6, feature.Centre.V, tolerance: 0.15);
        Assert.Equal(Math.PI * 18 * 6, feature.Area, tolerance: 5);
        Assert.Equal(Math.Abs(contrast), feature.Peak);
        Assert.Equal(Math.Atan(slope), Math.Atan(feature.Slope), tolerance: 0.02);
        Assert.Equal(3 * 3, feature.Eccentricity, tolerance: 0.5);
    }

    [Fact]
    public void A_faint_halo_does_not_pull_the_centre()
    {
        RgbImage frame = Picture((u, v) => Math.Max(Spot(u, v, 20), u is > 20 and < 40 && v == 30 ? Floor + 30 : 0));

        Feature feature = Assert.Single(new FeatureDetector(Empty()).Find(frame));

        Assert.Equal((20, 25), (feature.Centre.U, feature.Area));
    }

    [Fact]
    public void Slow_uneven_light_is_learned_and_a_waiting_object_is_not()
    {
        var detector = new FeatureDetector(Empty());
        for (int frame = 0; frame < 500; frame++)
            Assert.Equal(70,
                Assert.Single(detector.Find(Picture((u, v) => Spot(u, v, 70) + (u < 30 ? 0.15 * frame : 0)))).Centre.U);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.5)]
    public void A_sudden_change_of_exposure_is_no_object(double gain) =>
        Assert.Equal(
            25, Assert.Single(new FeatureDetector(Empty()).Find(Picture((u, v) => gain * Spot(u, v, 50)))).Area);

    [Fact]
    public void Pixels_that_flicker_need_a_greater_difference()
    {
        var detector = new FeatureDetector(Empty());
        for (int frame = 0; frame < 200; frame++)
            detector.Find(Picture((u, _) => Floor + (u < 30 ? frame % 2 * 30 - 15 : 0)));

        RgbImage twoSpots = Picture((u, v) => Spot(u, v, 15) > Floor || Spot(u, v, 70) > Floor ? Floor + 40 : Floor);

        Assert.Equal(70, Assert.Single(detector.Find(twoSpots)).Centre.U);
    }

    [Fact]
    public void Two_objects_that_touch_stay_two()
    {
        var detector = new FeatureDetector(Empty());
        List<Feature> features = [];
        for (int atU = 20; atU <= 45; atU++)
            features = detector.Find(Picture((u, v) => Math.Max(Spot(u, v, atU), Spot(u, v, 50))));

        Assert.Equal([45, 50], features.Select(feature => feature.Centre.U).Order());
    }

    [Fact]
    public void An_object_that_a_stripe_cut_in_two_is_one_again_after_it()
    {
        var detector = new FeatureDetector(Empty());
        int Count(int gap) => detector.Find(Picture((u, v) =>
            Math.Abs(v - 30) < 6 && Math.Abs(u - 40) is < 8 and int side && side >= gap ? 220 : Floor)).Count;

        Assert.Equal([1, 2, 2, 1], ((int[])[0, 2, 2, 0]).Select(Count));
    }

    [Fact]
    public void The_median_of_a_recording_leaves_out_what_moves() => Assert.Equal(
        Empty().Pixels,
            InitialBackground.Median(Enumerable.Range(0, 90).Select(frame => Picture((u, v) => Spot(u, v, frame))))
                .Pixels);

    [Fact]
    public void A_sharper_picture_of_the_empty_arena_reveals_what_stood_still_and_nothing_else()
    {
        RgbImage picture = Picture((u, _) => u < 60 ? Floor : 240);
        RgbImage video = Picture((u, v) => u switch { < 59 => Spot(u, v, 20), 59 or 60 => 170, _ => 240 });

        var detector = new FeatureDetector(
            InitialBackground.RemoveStationaryObjects(video, picture, FeatureDetector.DefaultThreshold));

        Assert.Equal(20, Assert.Single(detector.Find(video)).Centre.U);
    }

    public static TheoryData<string> ColourChanges => [.. Changes.Keys];

    private static Dictionary<string, Func<Vector3, Vector3>> Changes => new()
    {
        ["warmer"] = colour => colour * new Vector3(1.3f, 1, 0.7f),
        ["cooler and brighter"] = colour => colour * new Vector3(1.1f, 1.4f, 1.8f),
        ["darker"] = colour => colour * 0.5f,
        ["black level"] = colour => colour + new Vector3(50),
        ["tone curve"] = colour => Vector3.SquareRoot(colour / 255) * 255,
        ["saturation"] = colour => Vector3.Lerp(colour, new Vector3(Vector3.Sum(colour) / 3), 0.5f),
    };

    // Tiles of many colours, some brighter than the sensor can record, and perhaps a black object on a pale one.
    private static RgbImage Tiles(Func<Vector3, Vector3> camera, bool hasObject)
    {
        var random = new Random(1);
        Vector3[] tiles = [.. Enumerable.Range(0, 80).Select(_ => new Vector3(Level(), Level(), Level()))];
        tiles[0] = new Vector3(200);
        var image = new RgbImage(160, 128);
        for (int at = 0; at < image.Pixels.Length; at++)
        {
            (int v, int u) = Math.DivRem(at / 3, image.Width);
            bool isObject = hasObject && u is >= 6 and <= 10 && v is >= 6 and <= 10;
            image.Pixels[at] = byte.CreateSaturating(camera(isObject ? default : tiles[v / 16 * 10 + u / 16])[at % 3]);
        }

        return image;

        float Level() => random.Next(10, 280);
    }

    [Theory]
    [MemberData(nameof(ColourChanges))]
    public void A_change_of_white_balance_or_exposure_leaves_only_the_object(string change)
    {
        // A camera's gains act before the sensor's range clips; its tone curve and colour matrix after.
        bool isGain = change is "warmer" or "cooler and brighter" or "darker";
        RgbImage frame = Tiles(colour => Changes[change](isGain ? colour : Vector3.Min(colour, new(255))), true);
        RgbImage empty = Tiles(colour => colour, hasObject: false);

        FeatureDetector[] detectors = [new(empty), FeatureDetector.StartingFrom(frame, empty, 25)];

        Assert.All(detectors, detector =>
            Assert.InRange(Assert.Single(detector.Find(frame)).Centre.DistanceTo(new Pixel(8, 8)), 0, 0.1));
    }

    [Fact]
    public void More_gain_does_not_turn_a_faint_mark_into_an_object()
    {
        RgbImage bright = Picture((_, _) => 1.6 * Floor);
        RgbImage frame = Picture((u, v) =>
            1.6 * (Spot(u, v, 20) > Floor ? Floor - 20 : Spot(u, v, 70) > Floor ? Floor - 35 : Floor));

        FeatureDetector[] detectors = [new(Empty()), FeatureDetector.StartingFrom(bright, Empty(), 25)];

        Assert.All(detectors, detector => Assert.Equal(70, Assert.Single(detector.Find(frame)).Centre.U));
    }

    [Fact]
    public void The_median_of_a_recording_whose_white_balance_changes_midway_holds_no_trace_of_what_moves()
    {
        RgbImage Frame(int number) => Picture((u, v) => (number < 15 ? 0.6 : 1.1) * Spot(u, v, 3 * number));

        RgbImage median = InitialBackground.Median(Enumerable.Range(0, 30).Select(Frame));

        Assert.InRange(median.Pixels.Max() - median.Pixels.Min(), 0, 2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void An_object_that_stood_in_the_first_background_leaves_no_ghost(int pattern)
    {
        RgbImage At(int atU) => Picture((u, v) => Spot(u, v, atU) > Floor ? 220 : Floor - (u + v) / 3 % 2 * pattern);
        var detector = FeatureDetector.StartingFrom(At(20), emptyArena: null, 25);

        for (int frame = 0; frame < 100; frame++)
            Assert.Equal(60, Assert.Single(detector.Find(At(60))).Centre.U, tolerance: 0.5);
        Assert.Equal(20, Assert.Single(detector.Find(At(20))).Centre.U, tolerance: 0.5);
    }

    [Fact]
    public void An_object_that_creeps_off_its_place_in_the_first_background_leaves_no_trail()
    {
        var detector = FeatureDetector.StartingFrom(Picture((u, v) => Spot(u, v, 20)), emptyArena: null, 25);

        List<Feature>[] seen =
            [.. Enumerable.Range(20, 60).Select(at => detector.Find(Picture((u, v) => Spot(u, v, at))))];

        Assert.Equal(Enumerable.Range(30, 50), seen[10..].Select(features => (int)Assert.Single(features).Centre.U));
    }

    [Fact]
    public void A_picture_that_changes_for_good_gives_no_features_and_becomes_the_background()
    {
        var detector = new FeatureDetector(Empty());
        double Stripes(int u) => 20 + u / 8 % 4 * 60;

        for (int frame = 0; frame < 30; frame++) Assert.Empty(detector.Find(Picture((u, _) => Stripes(u))));

        Assert.Equal(1, detector.Restarts);
        RgbImage withObject = Picture((u, v) => Spot(u, v, 36) > Floor ? 220 : Stripes(u));
        Assert.Equal(36, Assert.Single(detector.Find(withObject)).Centre.U);
    }

    [Fact]
    public void The_last_pixels_of_an_image_of_odd_size_are_searched()
    {
        var frame = new RgbImage(37, 23);
        frame.Pixels.AsSpan(^9).Fill(200);

        Assert.Equal(new Pixel(35, 22), Assert.Single(new FeatureDetector(new RgbImage(37, 23)).Find(frame)).Centre);
    }
}
