using System.Numerics;
using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Map;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Estimation.Target;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.Estimation.Map;

public class ObstacleMapTests
{
    private readonly CameraPose _pose = new();
    private readonly ObstacleState _state = new();
    private readonly ObstacleMap _map;
    private readonly DecoyMap _decoys;

    public ObstacleMapTests()
    {
        CameraModel camera = new TestSetup().Camera;
        (_map, _decoys) = (new ObstacleMap(camera, _pose, _state), new DecoyMap(camera, _pose));
        _map.Clear();
    }

    private Vector2[] Confirmed =>
        [.. Enumerable.Range(0, _state.Confirmed).Select(point => new Vector2(_state.X[point], _state.Y[point]))];

    [Fact]
    public void A_face_is_confirmed_by_its_second_scan()
    {
        Scan(0.5f);
        Assert.True(_state.Count > 0);
        Assert.Empty(Confirmed);

        Scan(0.5f);
        Assert.Contains(Confirmed, point => Vector2.Distance(point, new Vector2(0.5f, 0)) < 0.05f);
        Assert.All(Confirmed, point => Assert.True(point.X > 0.47f && MathF.Abs(point.Y) < 0.12f));
    }

    [Fact]
    public void A_depth_that_jumps_about_or_is_far_off_is_not_confirmed()
    {
        foreach (float depthM in (float[])[0.3f, 0.7f, 0.4f, 2, 2, 2])
        {
            Scan(depthM);
            Assert.Empty(Confirmed);
        }
    }

    [Fact]
    public void An_unseen_side_is_assumed_behind_each_corner()
    {
        Scan(0.4f, 3);

        Assert.Contains(Confirmed, point => point is { X: > 0.48f, Y: > 0 });
        Assert.Contains(Confirmed, point => point is { X: > 0.48f, Y: < 0 });
    }

    [Theory]
    [InlineData(65)]
    [InlineData(250)]
    public void A_corner_stays_after_it_leaves_the_view_but_not_for_ever(int tickMs)
    {
        Scan(0.4f, 3, tickMs);
        Vector2 corner = Confirmed.Where(point => point.X < 0.43f).MaxBy(point => point.Y);
        (_pose.X, _pose.Y) = (0.35f, 0.25f);

        Scan(0, 2000 / tickMs, tickMs);
        Assert.Contains(Confirmed, point => Vector2.Distance(point, corner) < 0.06f);

        Scan(0, 20_000 / tickMs, tickMs);
        Assert.Equal(0, _state.Count);
    }

    [Fact]
    public void A_scan_that_looks_through_a_point_removes_it_though_not_at_once()
    {
        Scan(0.5f, 3);
        Scan(0);
        Assert.NotEmpty(Confirmed);

        Scan(0, 5);
        Assert.Equal(0, _state.Count);
    }

    [Fact]
    public void Ticks_with_no_scan_disprove_nothing()
    {
        Scan(0.5f, 3);
        for (int tick = 0; tick < 20; tick++) _map.Update(new Measurements(), 100, _decoys, new TargetState());

        Assert.NotEmpty(Confirmed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void What_was_felt_outlasts_a_clear_view(int way)
    {
        _map.AddContact(new RobotState(), way);
        _pose.X = -0.3f;
        Scan(0, 20);

        Assert.NotEmpty(Confirmed);
        Assert.All(Confirmed, point => Assert.InRange(way * point.X, 0.03f, 0.2f));
    }

    [Fact]
    public void A_look_alike_is_an_obstacle()
    {
        _decoys.Note(TestSetup.SightingAt(0.5f, 0.1f), moved: false, visited: false);
        Scan(0, 5);

        Assert.NotEmpty(Confirmed);
        Assert.All(Confirmed, point => Assert.True(Vector2.Distance(point, new Vector2(0.5f, 0.1f)) < 0.12f));
    }

    [Fact]
    public void A_crowded_map_still_takes_what_is_just_ahead()
    {
        for (int step = 0; step < 20; step++)
        {
            (_pose.Sin, _pose.Cos) = MathF.SinCos(0.3f * step);
            Scan(0.6f, 2);
        }

        Scan(0.25f, 3);

        var ahead = new Vector2(0.25f * _pose.Cos, 0.25f * _pose.Sin);
        Assert.Contains(Confirmed, point => Vector2.Distance(point, ahead) < 0.05f);
    }

    /// <summary>A face in the middle third of the view, or none for a depth of 0. The rest is clear floor.</summary>
    private void Scan(float depthM, int times = 1, int tickMs = 100)
    {
        var seen = new Measurements();
        int steps = (int)MathF.Round(depthM * Measurements.StepsPerMetre);
        for (int sector = 0; sector < Measurements.Sectors; sector++)
        {
            seen.ObstacleColumns[sector] = (sector * Measurements.SectorPx) + (Measurements.SectorPx / 2);
            if (sector is >= 4 and < 8) seen.ObstacleDepths[sector] = steps;
        }

        for (; times > 0; times--) _map.Update(seen, tickMs, _decoys, new TargetState());
    }
}
