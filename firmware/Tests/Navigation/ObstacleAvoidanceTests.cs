using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Navigation;

namespace BioTrack.Firmware.Tests.Navigation;

/// <summary>The robot is at the origin, and faces and wants to go along x.</summary>
public class ObstacleAvoidanceTests
{
    private const float ClearanceM = 0.13f;

    private readonly ObstacleState _obstacles = new();
    private readonly ObstacleAvoidance _avoidance;

    public ObstacleAvoidanceTests() => _avoidance = new ObstacleAvoidance(_obstacles);

    [Theory]
    [InlineData(-0.4f, -0.2f, 2)]
    [InlineData(0.4f, 0.25f, 2)]
    [InlineData(0.55f, -0.2f, 0.3f)]
    public void An_obstacle_behind_or_aside_or_beyond_the_goal_is_no_matter(float x, float fromY, float distanceM)
    {
        AddFace(x, fromY, fromY + 0.4f);

        Assert.Equal(0, Turn(distanceM));
        Assert.False(_avoidance.IsDetouring);
    }

    [Theory]
    [InlineData(-0.05f, 0.25f, -1)]
    [InlineData(-0.25f, 0.05f, 1)]
    [InlineData(0.07f, 0.3f, -1)] // Beside the way, but too near to it.
    public void An_obstacle_is_passed_by_its_nearer_end_with_the_clearance(float fromY, float toY, int side)
    {
        AddFace(0.45f, fromY, toY);
        float turn = Turn();

        Assert.Equal(side, Math.Sign(turn));
        Assert.InRange(GapAlong(turn), ClearanceM - 0.01f, ClearanceM + 0.06f);
    }

    [Fact]
    public void The_side_once_taken_is_kept_until_the_other_is_much_nearer()
    {
        int SideAt(float y)
        {
            _obstacles.Count = 0;
            AddFace(0.4f, y - 0.2f, y + 0.2f);
            return Math.Sign(Turn());
        }

        Assert.Equal([1, 1, -1, -1], [SideAt(-0.04f), SideAt(0.04f), SideAt(0.25f), SideAt(-0.04f)]);
    }

    [Fact]
    public void A_goal_may_insist_on_the_longer_side()
    {
        AddFace(0.45f, -0.05f, 0.25f);

        Assert.True(Turn(side: 1) > 0.5f);
    }

    [Fact]
    public void A_wide_gap_is_driven_through_and_bounds_the_lead()
    {
        AddFace(0.5f, 0.25f, 0.45f);
        AddFace(0.5f, -0.45f, -0.25f);

        Assert.Equal(0, Turn());
        Assert.Equal(-0.05f, Turn(lead: -0.05f));
        Assert.InRange(Turn(lead: 0.6f), 0.05f, 0.3f);
    }

    [Fact]
    public void A_gap_narrower_than_the_robot_is_gone_round()
    {
        AddFace(0.45f, 0.08f, 0.2f);
        AddFace(0.45f, -0.3f, -0.08f);

        Assert.True(GapAlong(Turn()) > ClearanceM - 0.01f);
    }

    [Fact]
    public void From_inside_the_clearance_the_way_leads_off()
    {
        AddFace(0.08f, 0, 0);

        Assert.True(MathF.Abs(Turn()) > Angle.Quarter);
    }

    [Fact]
    public void A_point_that_one_scan_found_slows_the_robot_but_does_not_turn_it()
    {
        AddFace(0.4f, -0.1f, 0.1f);
        _obstacles.Confirmed = 0;

        Assert.Equal(0, Turn());
        Assert.InRange(_avoidance.FreeAheadM, 0.4f - ClearanceM, 0.35f);
    }

    private void AddFace(float x, float fromY, float toY)
    {
        for (float y = fromY; y < toY + 0.01f; y += 0.04f)
            (_obstacles.X[_obstacles.Count], _obstacles.Y[_obstacles.Count++]) = (x, y);
        _obstacles.Confirmed = _obstacles.Count;
    }

    private float GapAlong(float turn) => Enumerable.Range(0, _obstacles.Count).Min(point => MathF.Abs(
        Vector2.Dot(new(_obstacles.X[point], _obstacles.Y[point]), new(-MathF.Sin(turn), MathF.Cos(turn)))));

    private float Turn(float distanceM = 2, int side = 0, float lead = 0)
    {
        var goal = new NavigationGoal();
        goal.Drive(0, distanceM, side);
        goal.Lead = lead;
        _avoidance.Survey(0, 0, 0, goal, ClearanceM);
        return _avoidance.ChooseTurn(goal);
    }
}
