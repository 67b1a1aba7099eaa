using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Navigation;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Navigation;

/// <summary>The way leads from the origin along x.</summary>
public class ObstacleAvoidanceTests
{
    private const float ClearanceM = 0.13f, GapM = 0.1f;

    private readonly ObstacleMap _map;
    private readonly ObstacleAvoidance _detour;

    public ObstacleAvoidanceTests()
    {
        var kit = new Kit();
        _map = new ObstacleMap(kit.CameraModel, kit.View);
        _detour = new ObstacleAvoidance(_map);
    }

    [Theory]
    [InlineData(-0.6f, 0, 2)]
    [InlineData(0.6f, 0.8f, 2)]
    [InlineData(0.9f, 0, 0.4f)]
    public void A_box_behind_or_aside_or_beyond_the_goal_is_no_matter(float x, float y, float lengthM)
    {
        _map.Place(x, y, 0.1f, 0.2f);

        Assert.Equal(0, Turn(lengthM));
        Assert.Null(_detour.Across);
    }

    [Theory]
    [InlineData(0.08f, -1)]
    [InlineData(-0.08f, 1)]
    [InlineData(0.25f, -1)] // Beside the way, but too near to it.
    [InlineData(-0.25f, 1)]
    public void A_box_is_passed_by_its_nearer_end_with_the_clearance(float y, int side)
    {
        Obstacle box = _map.Place(0.7f, y, 0.1f, 0.2f);
        float turn = Turn(2);

        Assert.Equal(side, Math.Sign(turn));
        float GapAt(int cm) => box.DistanceTo(cm * MathF.Cos(turn) / 100, cm * MathF.Sin(turn) / 100);
        Assert.Equal(ClearanceM, Enumerable.Range(0, 200).Min(GapAt), 0.02f);
    }

    [Fact]
    public void The_side_once_taken_is_kept_until_the_other_is_much_nearer()
    {
        Obstacle box = _map.Place(0.7f, -0.02f, 0.1f, 0.5f);
        int SideAt(float y, Obstacle? round = null)
        {
            box.Y = y;
            return Math.Sign(Turn(2, round));
        }

        Assert.Equal([1, 1, 1, -1], [SideAt(-0.02f), SideAt(0.02f), SideAt(0.4f, round: box), SideAt(0.4f)]);
    }

    [Fact]
    public void A_wide_gap_is_driven_through_and_bounds_the_lead()
    {
        _map.Place(0.7f, 0.45f, 0.1f, 0.2f);
        _map.Place(0.7f, -0.45f, 0.1f, 0.2f);

        Assert.Equal(0, Turn(2));
        Assert.InRange(_detour.Nearest(1), 0.05f, 0.2f);
        Assert.InRange(_detour.Nearest(-1), -0.2f, -0.05f);
    }

    [Fact]
    public void The_free_way_ends_a_gap_before_the_face()
    {
        _map.Place(0.7f, 0, 0.1f, 0.2f);
        Turn(2);

        Assert.Equal(0.6f - GapM, _detour.FreeAheadM, 0.01f);
    }

    [Fact]
    public void A_survey_from_inside_an_obstacle_says_so_and_leaves_the_map_to_forget_it()
    {
        Obstacle over = _map.Place(0.05f, 0, 0.1f, 0.2f), ahead = _map.Place(0.8f, 0, 0.1f, 0.2f);

        Turn(2);
        Assert.True(_detour.StartsInside && over.InUse);

        _map.ForgetAt(0, 0);
        Turn(2);
        Assert.Equal((false, false, true), (_detour.StartsInside, over.InUse, ahead.InUse));
    }

    private float Turn(float lengthM, Obstacle? round = null)
    {
        _detour.Lay(0, 0, 0, lengthM, ClearanceM);
        _detour.Survey(0, GapM, round);
        return _detour.Nearest(0);
    }
}
