using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation;

public class ObstacleMapTests
{
    private readonly Kit _kit = new();
    private readonly ObstacleMap _map;
    private readonly BoxDetector _finder;

    public ObstacleMapTests()
    {
        _map = new ObstacleMap(_kit.CameraModel, _kit.View);
        _finder = new BoxDetector(_kit.CameraModel);
        _finder.Configure(_kit.Settings.Values);
    }

    private IEnumerable<Obstacle> InUse => _map.Obstacles.Where(obstacle => obstacle.InUse);

    [Fact]
    public void A_face_becomes_one_rectangle_with_a_far_side()
    {
        See(Face(1, 0.3f, -0.1f), 4);

        Obstacle box = Assert.Single(InUse);
        Assert.Equal(1, box.DistanceTo(0, 0), 0.06f);
        Assert.Equal(0.2f, box.DistanceTo(1.05f, 0.5f), 0.06f);
        Assert.Equal(0.2f, box.DistanceTo(1.05f, -0.3f), 0.06f);
        Assert.Equal(0, box.DistanceTo(1.15f, 0.1f));
    }

    [Fact]
    public void A_slanting_face_turns_the_rectangle()
    {
        // The face is the line x = 0.8 + y / 2.
        var picture = new Picture();
        for (int column = 24; column < 72; column++)
            _kit.Box(
                column, column + 1, 0.8f / (1 - ((CameraModel.Middle - column - 0.5f) / _kit.CameraModel.FocalPx / 2)), picture);
        See(picture, 4);

        Obstacle box = Assert.Single(InUse);
        Assert.Equal(0, Math.IEEERemainder(Math.Atan2(box.Sin, box.Cos) + Math.Atan(0.5), Math.PI / 2), 0.12);
    }

    [Fact]
    public void Two_boxes_stay_apart()
    {
        See(Face(0.7f, -0.05f, -0.3f, Face(1.6f, 0.6f, 0.2f)), 4);

        Assert.Equal(2, InUse.Count());
    }

    [Fact]
    public void A_box_out_of_view_is_kept_for_a_while()
    {
        See(Face(1, 0.2f, -0.2f), 2);
        _kit.View.Cos = -1;
        See(new Picture(), 15);
        Assert.Single(InUse);

        See(new Picture(), 200);
        Assert.Empty(InUse);
    }

    [Fact]
    public void A_clear_view_disproves_a_box_but_not_what_was_felt()
    {
        See(Face(1, 0.2f, -0.2f), 2);
        Obstacle felt = _map.Place(0.3f, 0, 0.05f, 0.05f);
        See(new Picture(), 15);

        Assert.Same(felt, Assert.Single(InUse));
    }

    [Fact]
    public void A_stranger_must_be_seen_twice()
    {
        (_kit.Values.StrangerColumn, _kit.Values.StrangerDepth) = (48, Field.BoxStepsPerMetre / 2);
        _map.PlaceStranger(_kit.Values);
        Assert.Empty(InUse);

        _map.PlaceStranger(_kit.Values);
        Assert.Equal(0.5f, Assert.Single(InUse).DistanceTo(0, 0), 0.1f);
    }

    [Fact]
    public void A_full_map_gives_up_the_farthest()
    {
        for (int placed = ObstacleMap.Capacity; placed >= 0; placed--) _map.Place(1 + placed, 0, 0.05f, 0.05f);

        Assert.Equal(Enumerable.Range(1, ObstacleMap.Capacity), InUse.Select(obstacle => (int)obstacle.X).Order());
    }

    private Picture Face(float depthM, float leftM, float rightM, Picture? on = null) =>
        _kit.Box(_kit.CameraModel.ColumnOf(depthM, leftM), _kit.CameraModel.ColumnOf(depthM, rightM), depthM, on);

    private void See(Picture picture, int ticks)
    {
        for (byte[] frame = picture.Frame(); ticks > 0; ticks--)
        {
            _kit.Values.Clear();
            _finder.Scan(frame, _kit.Values);
            _map.Update(_kit.Values, 100);
        }
    }
}
