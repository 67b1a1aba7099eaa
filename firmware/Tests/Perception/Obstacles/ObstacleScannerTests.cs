using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Perception.Obstacles;

/// <summary>A robot that drives on a brown floor, toward a light wall 3 m off.</summary>
public class ObstacleScannerTests
{
    private static readonly Yuv Floor = new(120, 112, 142), Wall = new(200), Blue = new(70, 170, 110);

    private readonly TestSetup _setup = new();

    public static MatrixTheoryData<string, float> Obstacles => new(["black", "white", "blue", "green"], [0.25f, 0.6f]);

    [Theory]
    [MemberData(nameof(Obstacles))]
    public void An_obstacle_of_any_colour_is_ranged_by_its_foot(string name, float depthM)
    {
        Yuv colour = name switch { "black" => new(25), "white" => new(240), "blue" => Blue, _ => new(110, 100, 90) };

        AssertRanges(Scan(_setup.Box(32, 64, depthM, Room(), colour)), depthM, 32, 64, 3);
    }

    [Theory]
    [InlineData(0.3f)]
    [InlineData(0.7f)]
    public void A_wall_is_ranged_across_the_view(float depthM) => AssertRanges(Scan(Room(depthM)), depthM, 0, 96, 8);

    [Theory]
    [InlineData(41)]
    [InlineData(46)]
    [InlineData(67.5f)]
    public void A_thin_leg_is_found(float left) =>
        AssertRanges(Scan(_setup.Box(left, left + 6, 0.4f, Room(), new Yuv(35))), 0.4f, left, left + 6, 1);

    [Fact]
    public void A_thing_lower_than_the_lens_is_found() =>
        AssertRanges(Scan(_setup.Box(36, 60, 0.4f, Room(), Blue, heightMm: 40)), 0.4f, 36, 60, 1);

    [Theory]
    [InlineData(0.2f, 1)] // Its top is beyond the frame.
    [InlineData(0.6f, 0)]
    [InlineData(1.2f, 1)]
    [InlineData(2.5f, 0)]
    public void A_box_of_the_taught_colour_is_ranged_across_the_room(float depthM, int useFloorScan)
    {
        _setup.Settings.TrySet(Setting.UseFloorScan, useFloorScan);
        Measurements seen = Scan(_setup.Box(32, 64, depthM, Room(9)));

        AssertRanges(seen, depthM, 32, 64, 4);
        Assert.Equal(33, seen.TaughtObstaclePercent, 2f);
    }

    [Fact]
    public void The_taught_colour_on_a_wall_is_no_obstacle() =>
        Assert.Empty(Near(Scan(Room().Paint(32, 64, 20, _setup.HorizonRow, _setup.BoxColour))));

    [Fact]
    public void A_shadow_is_no_obstacle() => Assert.Empty(Near(Scan(Room().Paint(25, 70, 52, 75, Floor.Lit(0.5f)))));

    [Fact]
    public void A_rug_on_the_way_to_the_target_is_no_obstacle() =>
        Assert.Empty(Near(Scan(Room().Paint(0, 96, 53, 62, Blue), _setup.Expecting(48, 2.5f))));

    [Theory]
    [InlineData(0.25f)]
    [InlineData(0.6f)]
    public void The_target_is_no_obstacle(float depthM) =>
        Assert.Empty(Near(Scan(_setup.Target(48, depthM, Room()), _setup.Expecting(48, depthM))));

    [Fact]
    public void What_stands_before_the_target_is_one()
    {
        Picture picture = _setup.Box(50, 74, 0.35f, _setup.Target(48, 0.8f, Room()), new Yuv(25));

        AssertRanges(Scan(picture, _setup.Expecting(48, 0.8f)), 0.35f, 50, 74, 2);
    }

    private static (int Column, float DepthM)[] Near(Measurements seen, float withinM = 1) =>
    [
        .. seen.ObstacleColumns.Zip(seen.ObstacleDepths, (at, steps) => (at, (float)steps / Measurements.StepsPerMetre))
            .Where(sector => sector.Item2 > 0 && sector.Item2 < withinM),
    ];

    private static void AssertRanges(Measurements seen, float depthM, float left, float right, int leastSectors)
    {
        (int Column, float DepthM)[] near = Near(seen, Math.Max(1, 1.3f * depthM));

        Assert.InRange(near.Length, leastSectors, Measurements.Sectors);
        Assert.All(near, sector => Assert.InRange(sector.Column, left - 4, right + 4));
        Assert.All(near, sector => Assert.Equal(depthM, sector.DepthM, 0.025f + (0.1f * depthM)));
    }

    private Picture Room(float wallM = 3) => new Picture(Wall.Y)
        .Paint(0, FrameFormat.Width, _setup.HorizonRow + (_setup.Camera.FloorPxM / wallM), FrameFormat.Height, Floor);

    /// <summary>The scan of a picture after the robot has had time to learn the floor.</summary>
    private Measurements Scan(Picture picture, VisionPrior? prior = null)
    {
        var vision = new TestVision(_setup);
        prior ??= _setup.Prior();
        prior.TravelM = 0.03f;
        Picture empty = Room();
        for (int frame = 0; frame < 3; frame++) vision.See(empty, prior);
        Measurements seen = vision.See(picture, prior);

        // A frame that takes up a candidate, or searches beside the target, has no time for the floor.
        return Near(seen, 3).Length > 0 ? seen : vision.See(picture, prior);
    }
}
